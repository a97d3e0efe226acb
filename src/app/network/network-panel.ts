import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { MAX_LATENCY_MS } from '../../contract/transport';
import { Network } from './network';

@Component({
  selector: 'app-network-panel',
  template: `
    <section class="panel" aria-labelledby="network-title">
      <h2 id="network-title">Network</h2>
      <p class="hint">Make the server slow or unreliable, then move a card and watch it return.</p>

      <label for="latency"
        >Latency <span>{{ network.latency() }} ms</span></label
      >
      <input
        #latency
        id="latency"
        type="range"
        step="100"
        [max]="maxLatency"
        [value]="network.latency()"
        (input)="network.latency.set(latency.valueAsNumber)"
      />

      <label for="failure-rate"
        >Failure rate <span>{{ network.failureRate() }}%</span></label
      >
      <input
        #rate
        id="failure-rate"
        type="range"
        step="10"
        [value]="network.failureRate()"
        (input)="network.failureRate.set(rate.valueAsNumber)"
      />
    </section>
  `,
  styles: `
    label {
      display: flex;
      justify-content: space-between;
      margin-top: 0.75rem;
      font-weight: 500;
    }

    span {
      color: var(--muted);
      font-variant-numeric: tabular-nums;
    }

    input {
      width: 100%;
      height: 1.5rem;
      margin: 0;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class NetworkPanel {
  protected readonly network = inject(Network);
  protected readonly maxLatency = MAX_LATENCY_MS;
}
