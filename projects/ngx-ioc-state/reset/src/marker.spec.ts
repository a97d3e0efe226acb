import 'fake-indexeddb/auto';
import { TestBed } from '@angular/core/testing';
import { IDBFactory } from 'fake-indexeddb';
import fc from 'fast-check';
import { deserialize, serialize } from 'node:v8';
import { MARKER, startMarkedApp, tick } from '../test/marked-app';

// jsdom lacks it, and the fake database needs it.
globalThis.structuredClone ??= (value) => deserialize(serialize(value));

type App = Awaited<ReturnType<typeof startMarkedApp>>;

const isMarked = (value: unknown) => !!JSON.stringify(value)?.includes(MARKER);
const marked = async (app: App) =>
  Object.entries(await app.places()).flatMap(([name, value]) => (isMarked(value) ? [name] : []));

async function settle(app: App) {
  for (let round = 0; round < 12; round++) {
    app.events['answer']();
    await tick();
  }
}

async function expectNothingLeft(app: App) {
  await settle(app);
  expect(await marked(app)).toEqual([]);
  expect(app.revive().filter(isMarked)).toEqual([]);
  await settle(app);
  expect(await marked(app)).toEqual([]);
  expect(app.errors.map(({ code }) => code)).toEqual(['UNREADABLE_DATA']);
}

async function end() {
  TestBed.resetTestingModule();
  await new Promise((resolve) => setTimeout(resolve));
  localStorage.clear();
  sessionStorage.clear();
  globalThis.indexedDB = new IDBFactory();
}
afterEach(end);

async function startEverywhere() {
  const app = await startMarkedApp();
  for (const deed of Object.values(app.deeds)) deed();
  await settle(app);
  return app;
}

it('has the marker in every place before a sign-out', async () => {
  const app = await startEverywhere();
  const places = Object.keys(await app.places()).filter((name) => name !== 'theme');
  expect(await marked(app)).toEqual(places);
  expect(app.revive().slice(0, 2).map(isMarked)).toEqual([true, true]);
});

it('has it in none afterwards, with requests in flight and queued', async () => {
  const app = await startEverywhere();
  for (const deed of [...Object.values(app.deeds), app.deeds['save']]) deed();
  app.signOut();
  expect(app.theme.state().dark).toBe(true);
  await expectNothingLeft(app);
});

it('has it in none, whenever the sign-out comes', async () => {
  const picks = (maxLength: number) => fc.array(fc.nat(), { maxLength, size: 'max' });
  const play = async (steps: (() => unknown)[], chosen: number[]) => {
    for (const pick of chosen) {
      // Most steps do not wait, so that the sign-out can come in the same tick.
      const result = steps[pick % steps.length]();
      if (result instanceof Promise) await result;
    }
  };
  const property = fc.asyncProperty(picks(40), picks(8), async (before, after) => {
    const app = await startMarkedApp();
    await play(Object.values({ ...app.deeds, ...app.events }), before);
    app.signOut();
    await play(Object.values(app.events), after);
    await expectNothingLeft(app);
  });
  await fc.assert(property.afterEach(end), { numRuns: Number(process.env['FC_RUNS'] ?? 25) });
}, 600_000);
