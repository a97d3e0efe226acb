import { IocService, Mutation } from 'ngx-ioc-state';
import { box, create, setUp, thrownBy } from '../../test/kit';

beforeEach(() => setUp());

describe('in development', () => {
  it('a write to something that is not the draft names the mutation, and changes nothing', () => {
    const service = box('a', { rows: [{ n: 0 }], other: [] as { n: number }[] });
    const before = service.state();
    expect(thrownBy(() => service.edit(() => before.rows[0].n++, 'direct')).message).toMatch(
      /FROZEN_WRITE: "direct".*read from the draft/,
    );
    expect(service.state()).toBe(before);
  });

  it('a mutation that edits an argument gets a warning, unless it does so through the draft', () => {
    type Row = { id: number; order?: number };
    class Table extends IocService<{ rows: Row[] }> {
      constructor() {
        super('table', { rows: [] });
      }
      @Mutation() insert({ row }: { row: Row }, byDraft: boolean) {
        this.draft.rows.push(row);
        if (byDraft) this.draft.rows.forEach((each, order) => (each.order = order));
        else row.order = 1;
      }
    }
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const table = create(Table);
    table.insert({ row: { id: 1 } }, true);
    expect(warn).not.toHaveBeenCalled();
    table.insert({ row: { id: 2 } }, false);
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(/"table.insert" wrote to one of its/)],
    ]);
    warn.mockRestore();
  });

  it('a callback that returns new values instead of editing gets a warning', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const service = box('a', { n: 0, child: { n: 0 } });
    service.edit((draft) => (draft.child = { n: 1 }));
    service.edit((draft) => draft.child);
    service.edit((draft) => ({ ...draft, n: 5 }), 'whole');
    service.edit((draft) => ({ n: draft.n + 1 }), 'partial');
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(/"whole" returned an object/)],
      [expect.stringMatching(/"partial" returned an object/)],
    ]);
    expect(service.state()).toEqual({ n: 0, child: { n: 1 } });
    warn.mockRestore();
  });
});
