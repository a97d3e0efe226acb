import { ChangeDetectionStrategy, Component, NgZone } from '@angular/core';
import { fakeAsync, TestBed, tick } from '@angular/core/testing';
import { call } from 'ngx-ioc-state';
import { stateful } from 'ngx-ioc-state/plain';
import { timer } from 'rxjs';
import { create, setUp } from '../../test/kit';

class Clock {
  text = 'idle';
  declare readonly zones: Set<boolean>;
  constructor() {
    stateful(this, 'clock');
    this.zones = new Set();
  }
  async wait() {
    this.text = 'waiting';
    await new Promise((resolve) => setTimeout(resolve, 10));
    this.zones.add(NgZone.isInAngularZone());
    this.text = 'awaited';
  }
  *step() {
    yield* call(timer(10));
    this.zones.add(NgZone.isInAngularZone());
    this.text = 'stepped';
  }
}

let app: ReturnType<typeof setUp>;
beforeEach(() => (app = setUp()));

describe('a stateful class under zone.js', () => {
  it('stays in the zone across a rewritten await and a yield', fakeAsync(() => {
    expect(Clock.prototype.wait.constructor).toBe(Function);
    const clock = create(Clock);
    TestBed.inject(NgZone).run(() => [clock.wait(), clock.step()]);
    tick(10);
    expect([...clock.zones]).toEqual([true]);
    expect(app.types()).toEqual(['clock.wait', 'clock.step', 'clock.text', 'clock.text']);
  }));

  it.each(['run', 'runOutsideAngular'] as const)(
    'updates an OnPush component from work begun by NgZone.%s',
    fakeAsync((enter: 'run' | 'runOutsideAngular') => {
      const clock = create(Clock);
      @Component({ changeDetection: ChangeDetectionStrategy.OnPush, template: '{{ clock.text }}' })
      class View {
        clock = clock;
      }
      const fixture = TestBed.createComponent(View);
      fixture.autoDetectChanges();
      TestBed.inject(NgZone)[enter](() => clock.wait());
      tick(50);
      expect(fixture.nativeElement.textContent).toBe('awaited');
    }),
  );
});
