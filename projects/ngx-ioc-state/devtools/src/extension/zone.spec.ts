import 'zone.js';
import { NgZone, provideZoneChangeDetection } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { box } from '../../../test/kit';
import { setUpMonitor } from '../../test/monitor';

describe('devtools in an app with zone.js', () => {
  it('starts no change detection for a message, until one changes state', async () => {
    const zone = new NgZone({});
    const { monitor } = zone.run(() =>
      setUpMonitor({}, provideZoneChangeDetection(), { provide: NgZone, useValue: zone }),
    );
    expect(TestBed.inject(NgZone)).toBe(zone);
    const counter = box('counter', { n: 0 });
    counter.edit({ n: 1 }, 'one');
    counter.edit({ n: 2 }, 'two');
    const inZone: boolean[] = [];
    counter.listen('n').subscribe(() => inZone.push(NgZone.isInAngularZone()));
    // Only a stable zone says that it has been entered, and start-up has left microtasks in it.
    await new Promise((resolve) => setTimeout(resolve));
    expect(zone.isStable).toBe(true);
    const turn = jest.fn();
    zone.onUnstable.subscribe(turn);

    monitor.post({ type: 'START' });
    monitor.post({ type: 'OPTIONS' });
    monitor.jump('two');
    monitor.click('PAUSE_RECORDING', { status: true });
    monitor.click('PAUSE_RECORDING', { status: false });
    expect(turn).not.toHaveBeenCalled();

    monitor.jump('one');
    expect(turn).toHaveBeenCalled();
    expect(inZone).toEqual([false, true]);
  });
});
