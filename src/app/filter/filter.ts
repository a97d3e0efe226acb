import { Injectable } from '@angular/core';
import { field, IocService } from 'ngx-ioc-state';
import { syncQueryParams } from 'ngx-ioc-state/router';
import { PRIORITIES } from '../../contract/card';

export interface FilterState {
  q: string;
  /** Any text can arrive in a URL, so this is not typed as a `Priority`. */
  priority: string;
}

/** What the visitor asked to see. It lives in the URL, so it can be shared and Back undoes it. */
@Injectable({ providedIn: 'root' })
export class Filter extends IocService<FilterState> {
  readonly q = field(this, 'q');
  readonly priority = field(this, 'priority');
  readonly text = this.signal((s) => s.q.trim());
  /** The chosen priority, unless there is none or it is not one that exists. */
  readonly knownPriority = this.signal((s) => PRIORITIES.find((known) => known === s.priority));

  constructor() {
    super('filter', { q: '', priority: '' });
    syncQueryParams(this, { keys: ['q', 'priority'] });
  }
}
