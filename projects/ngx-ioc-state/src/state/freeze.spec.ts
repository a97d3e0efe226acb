import { box, setUp } from '../../test/kit';

beforeEach(() => setUp());

describe('state in development', () => {
  it('leaves alone what is under a symbol or a hidden key', () => {
    const [cache, hidden] = [{ hits: 0 }, [0]];
    const item = Object.defineProperty({ [Symbol()]: cache }, 'hidden', { value: hidden });
    box('a', { item });
    expect([item, cache, hidden].map(Object.isFrozen)).toEqual([true, false, false]);
  });

  it('refuses writes to a row, but for a tag, even if it is also held elsewhere', () => {
    const row = { n: 1, inner: { n: 1 } };
    box('a', { first: row, rows: [row], last: row });
    expect([
      Reflect.set(row, 'n', 2),
      Reflect.deleteProperty(row, 'n'),
      Reflect.set(row.inner, 'added', 2),
      Reflect.set(row, Symbol(), 'tag'),
    ]).toEqual([false, false, false, true]);
  });

  it('warns once of a key that was added to a row in place', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const service = box('a', { rows: [{}] as { selected?: boolean }[] });
    service.state().rows[0].selected = true;
    for (let i = 0; i < 2; i++) service.edit((draft) => draft.rows.push({}));
    expect(warn.mock.calls).toEqual([[expect.stringContaining('"selected"')]]);
    warn.mockRestore();
  });

  it('lets a mutation edit a row that it takes from an earlier state', () => {
    const service = box('a', { rows: [{ n: 1 }] });
    const [old] = service.state().rows;
    service.edit({ rows: [] });
    service.edit(({ rows }) => (rows.push(old), rows[0].n++));
    expect([old, service.state().rows]).toEqual([{ n: 1 }, [{ n: 2 }]]);
  });
});
