// Runs in Chromium: 10,000 rows change 1,000 times a second, and the frames are timed.
import '@angular/compiler';
import { Component, inject, provideZonelessChangeDetection, ViewContainerRef } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { IocService } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';
import { IocInspector } from 'ngx-ioc-state/devtools';

const SIZE = 10_000;
let table;

globalThis.start = async (withInspector) => {
  class Root {
    constructor() {
      const rows = Array.from({ length: SIZE }, (_, id) => ({ id, title: `Row ${id}`, n: 0 }));
      table = collection(new (class extends IocService {})('table', { rows }), 'rows');
      if (withInspector) inject(ViewContainerRef).createComponent(IocInspector);
    }
  }
  await bootstrapApplication(Component({ selector: 'app-root', template: '' })(Root), {
    providers: [provideZonelessChangeDetection()],
  });
};

/** Makes one change for each millisecond that passes, and gives the gaps between frames. */
globalThis.measure = async (milliseconds) => {
  const gaps = [];
  const start = await new Promise(requestAnimationFrame);
  for (let last = start, n = 0; last - start < milliseconds;) {
    const now = await new Promise(requestAnimationFrame);
    gaps.push(now - last);
    last = now;
    while (n < now - start) table.update((++n * 7919) % SIZE, { n });
  }
  return gaps;
};
