import { TestBed } from '@angular/core/testing';
import { provideTestState, recordMutations, setState } from 'ngx-ioc-state/testing';
import { shopProviders } from './providers';
import { Audit, Basket, Counter, Stock } from './services';

describe('the installed package', () => {
  it('starts a service with test state, and records a mutation and its reaction', () => {
    TestBed.configureTestingModule({
      providers: [shopProviders, provideTestState(Basket, { items: ['fig'] })],
    });
    const basket = TestBed.inject(Basket);
    const mutations = recordMutations();

    basket.add('pear');

    expect(basket.state().items).toEqual(['fig', 'pear']);
    expect(mutations.map(({ type }) => type)).toEqual(['basket.add', 'activity.mutate']);
  });

  it('rolls back an optimistic change, and what was worked out from it', async () => {
    const stock = TestBed.inject(Stock);
    const audit = TestBed.inject(Audit);
    const result = stock.reserve(3);
    audit.record();
    expect(audit.state().worth).toBe(35);

    stock.reply.error('refused');

    expect(await result).toEqual({ status: 'error', error: 'refused' });
    expect(audit.state().worth).toBe(50);
  });

  it('sets the state of a plain class', () => {
    const counter = TestBed.inject(Counter);
    setState(counter, { count: 4 });

    counter.increment();

    expect(counter.count).toBe(5);
  });
});
