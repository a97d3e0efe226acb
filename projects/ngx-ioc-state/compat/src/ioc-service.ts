import { IocService as CoreService } from 'ngx-ioc-state';

/**
 * The core's `IocService`, with the two names that `ioc-state-manager` has for `stateName`.
 *
 * @example
 * export class Counter extends IocService<{ count: number }> {
 *   constructor() { super('counter', { count: 0 }); }
 * }
 */
export class IocService<S extends object> extends CoreService<S> {
  readonly myName: string = this.stateName;

  get StateName(): string {
    return this.stateName;
  }
}
