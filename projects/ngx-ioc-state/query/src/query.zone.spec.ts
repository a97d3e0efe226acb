import { Component, NgZone, provideZoneChangeDetection } from '@angular/core';
import { fakeAsync, TestBed, tick } from '@angular/core/testing';
import { query } from 'ngx-ioc-state/query';
import { map, timer } from 'rxjs';
import { box, setUp } from '../../test/kit';

function show(answer: (attempt: number) => number, refreshMs?: number) {
  const { errors } = setUp(provideZoneChangeDetection());
  const owner = box('owner', { last: 0 });
  let attempts = 0;
  @Component({ template: '{{ count.status() }} {{ count.value() }}' })
  class Counter {
    readonly load = query(owner, 'load', () => timer(10).pipe(map(() => answer(++attempts))), {
      receive: (last) => owner.edit({ last }),
    });
    readonly count = this.load.resource(undefined, { refreshMs });
  }
  const inZone: boolean[] = [];
  owner.listen('last').subscribe((last) => last && inZone.push(NgZone.isInAngularZone()));
  const fixture = TestBed.createComponent(Counter);
  fixture.autoDetectChanges();
  return { fixture, errors, inZone, text: () => fixture.nativeElement.textContent };
}

describe('a query under zone.js', () => {
  it('retries and polls in fakeAsync, with listeners inside the zone', fakeAsync(() => {
    const { text, inZone, errors } = show((attempt) => {
      if (attempt === 1) throw { status: 503 };
      return attempt;
    }, 5000);
    expect(text()).toBe('loading ');
    tick(1020);
    expect(text()).toBe('resolved 2');
    tick(4000);
    expect([text(), inZone, errors]).toEqual(['resolved 3', [true, true], []]);
  }));

  it('is stable once it has its answer, although it polls', async () => {
    const { fixture, text } = show(() => 1, 60_000);
    await fixture.whenStable();
    expect(text()).toBe('resolved 1');
  });
});
