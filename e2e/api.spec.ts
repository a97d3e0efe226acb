import { APIRequestContext, expect, test } from '@playwright/test';

const card = { id: 'new', column: 'todo', title: 'New', notes: '', priority: 'low', steps: [] };

type Options = Parameters<APIRequestContext['fetch']>[1];
const post = (data: unknown): [string, Options] => ['/api/cards', { method: 'POST', data }];
const put = (path: string, data: unknown): [string, Options] => [path, { method: 'PUT', data }];
const json = { 'content-type': 'application/json' };

const refusals: [what: string, request: [string, Options], status: number, says: RegExp][] = [
  ['no body', post(undefined), 400, /must be an object/],
  ['a list for a body', post([card]), 400, /must be an object/],
  [
    'malformed JSON',
    ['/api/cards', { method: 'POST', headers: json, data: Buffer.from('{"id":') }],
    400,
    /JSON/,
  ],
  ['a blank title', post({ ...card, title: ' ' }), 400, /title/],
  ['a long title', post({ ...card, title: 'x'.repeat(121) }), 400, /120/],
  ['a number for the notes', post({ ...card, notes: 1 }), 400, /notes/],
  ['an unknown column', post({ ...card, column: 'later' }), 400, /column/],
  ['a malformed step', post({ ...card, steps: [{ text: 'a', done: 'yes' }] }), 400, /done/],
  ['a malformed id', post({ ...card, id: 'a/b' }), 400, /id/],
  ['a taken id', post({ ...card, id: 'checkout' }), 409, /exists/],
  ['a huge body', post({ ...card, notes: 'x'.repeat(100_000) }), 413, /large/],
  [
    'an unknown priority',
    put('/api/cards/checkout', { ...card, priority: 'max' }),
    400,
    /priority/,
  ],
  ['an edit of a missing card', put('/api/cards/missing', card), 404, /no such card/],
  ['a move to nowhere', put('/api/cards/checkout/place', {}), 400, /column/],
  ['a delete of a missing card', ['/api/cards/missing', { method: 'DELETE' }], 404, /no such card/],
  ['a search for nothing', ['/api/search', {}], 400, /q must be text/],
  ['an endless latency', ['/api/cards', { headers: { 'x-demo-latency': '1e9' } }], 400, /latency/],
  ['an unknown account', ['/api/cards', { headers: { 'x-demo-account': 'x' } }], 400, /account/],
  ['a read of a missing card', ['/api/cards/missing', {}], 404, /no such card/],
  ['the id of an archived card', post({ ...card, id: 'design-1' }), 409, /exists/],
  ['a malformed cursor', ['/api/archive?before=soon', {}], 400, /before/],
  ['an archive of an unknown priority', ['/api/archive?priority=max', {}], 400, /priority/],
  ['an unknown route', ['/api/nothing', {}], 404, /no such route/],
];

for (const [what, [url, options], status, says] of refusals) {
  test(`${what} gets a ${status}, and changes nothing`, async ({ request }) => {
    const before = await (await request.get('/api/cards')).json();
    const response = await request.fetch(url, options);
    expect(response.status()).toBe(status);
    expect((await response.json()).error).toMatch(says);
    expect(await (await request.get('/api/cards')).json()).toEqual(before);
  });
}

test('a new card is stored without the fields that a card does not have', async ({ request }) => {
  const response = await request.post('/api/cards', { data: { ...card, extra: true } });
  expect(response.status()).toBe(201);
  expect((await (await request.get('/api/cards')).json()).at(-1)).toEqual(card);
});

test('a full board takes no more cards', async ({ request }) => {
  const { length } = await (await request.get('/api/cards')).json();
  for (let count = length; count < 200; count++) {
    await expect(await request.post('/api/cards', { data: { ...card, id: `n${count}` } })).toBeOK();
  }
  expect((await request.post('/api/cards', { data: card })).status()).toBe(409);
});
