import { Injectable } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { IocService, Mutation } from 'ngx-ioc-state';
import { stateful } from 'ngx-ioc-state/plain';
import { provideTestState, recordMutations, setState } from 'ngx-ioc-state/testing';

@Injectable({ providedIn: 'root' })
class Counter extends IocService<{ n: number; step: number }> {
  readonly firstSeen = this.state().n;
  constructor() {
    super('counter', { n: 0, step: 1 });
  }
  @Mutation() add() {
    this.draft.n += this.draft.step;
  }
}

@Injectable({ providedIn: 'root' })
class Settings {
  theme = 'light';
  constructor() {
    stateful(this, 'settings');
  }
}

describe('the testing helpers', () => {
  it('start services with some keys set, before their own fields run', () => {
    TestBed.configureTestingModule({
      providers: [
        provideTestState(Counter, { n: 5 }),
        provideTestState(Settings, { theme: 'dark' }),
      ],
    });
    const counter = TestBed.inject(Counter);
    expect([counter.firstSeen, counter.state()]).toEqual([5, { n: 5, step: 1 }]);
    expect(TestBed.inject(Settings).theme).toBe('dark');
  });

  it('record mutations from then on, but not the arranging of state', () => {
    const counter = TestBed.inject(Counter);
    counter.add();
    const mutations = recordMutations();
    setState(counter, { step: 10 });
    counter.add();
    expect([counter.signal('n')(), mutations]).toEqual([
      11,
      [{ type: 'counter.add', payload: undefined }],
    ]);
  });
});
