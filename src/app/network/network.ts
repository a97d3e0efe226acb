import { Injectable } from '@angular/core';
import { field, IocService } from 'ngx-ioc-state';

export interface NetworkState {
  /** In milliseconds. */
  latency: number;
  /** In percent. */
  failureRate: number;
}

/** How badly this browser wants the API to behave. It is not saved, so a reload mends it. */
@Injectable({ providedIn: 'root' })
export class Network extends IocService<NetworkState> {
  readonly latency = field(this, 'latency');
  readonly failureRate = field(this, 'failureRate');

  constructor() {
    super('network', { latency: 0, failureRate: 0 });
  }
}
