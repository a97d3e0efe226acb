import fc from 'fast-check';
import { undoable, UndoableOptions } from 'ngx-ioc-state/history';
import { stateful } from 'ngx-ioc-state/plain';
import { setState } from 'ngx-ioc-state/testing';
import { box, inContext, setUp, thrownBy } from '../../test/kit';
import { optimistically } from '../../test/optimistic';

interface State {
  list: number[];
  other: number;
}

let app: ReturnType<typeof setUp>;
beforeEach(() => (app = setUp()));
afterEach(() => jest.useRealTimers());

function make(options: UndoableOptions<State> = { keys: ['list'] }) {
  const service = box<State>('a', { list: [], other: 0 });
  const history = undoable(service, options);
  return {
    service,
    history,
    push: (n: number) => service.edit((draft) => void draft.list.push(n)),
    list: () => service.state().list,
    can: () => [history.canUndo(), history.canRedo()],
  };
}

describe('undoable', () => {
  it('goes back to the very same objects, and leaves other keys alone', () => {
    const { service, history, push, list } = make();
    push(1);
    const one = list();
    push(2);
    service.edit({ other: 1 });
    history.undo();
    expect(list()).toBe(one);
    history.redo();
    expect(service.state()).toEqual({ list: [1, 2], other: 1 });
    expect(app.types().slice(-2)).toEqual(['a.undo', 'a.redo']);
  });

  it('has nothing to redo after a new edit', () => {
    const { history, push, list, can } = make();
    push(1);
    history.undo();
    push(2);
    history.redo();
    expect([list(), can()]).toEqual([[2], [true, false]]);
  });

  it('records a commit as one step, before its listeners run', () => {
    const { service, history, push, list } = make();
    const seen: boolean[] = [];
    service.listen('list').subscribe(() => seen.push(history.canUndo()));
    app.store.transaction(() => [push(1), push(2)]);
    history.undo();
    expect([list(), seen]).toEqual([[], [false, true, false]]);
  });

  it('undoes inside a transaction, and keeps its steps if that fails', () => {
    const { history, push, list, can } = make();
    [1, 2, 3].forEach(push);
    expect(() => app.store.transaction(() => [history.undo(), JSON.parse('')])).toThrow();
    expect([list(), can()]).toEqual([
      [1, 2, 3],
      [true, false],
    ]);
    app.store.transaction(() => [history.undo(), history.undo()]);
    expect([list(), can()]).toEqual([[1], [true, true]]);
  });

  it('makes quick edits one step', () => {
    jest.useFakeTimers();
    const { history, push, list } = make({ groupMs: 500 });
    for (const [n, pause] of [
      [1, 500],
      [2, 400],
      [3, 400],
      [4, 0],
    ]) {
      push(n);
      jest.advanceTimersByTime(pause);
    }
    history.undo();
    expect(list()).toEqual([1]);
    push(5);
    history.undo();
    expect(list()).toEqual([1]);
  });

  it('starts afresh when tracked state arrives from outside', () => {
    const { service, history, push, can } = make();
    [1, 2].forEach(push);
    history.undo();
    setState(service, { other: 5 });
    expect(can()).toEqual([true, true]);
    setState(service, { list: [9] });
    expect(can()).toEqual([false, false]);
  });

  it('has no step left for an optimistic change that failed', async () => {
    const { history, push, can } = make();
    const run = optimistically(() => push(1));
    history.undo();
    await run.fail();
    expect(can()).toEqual([false, false]);
  });

  it('puts a step back when its optimistic undo or redo fails', async () => {
    const { history, push, list, can } = make();
    [1, 2].forEach(push);
    await optimistically(() => [history.undo(), history.undo()]).fail();
    expect([list(), can()]).toEqual([
      [1, 2],
      [true, false],
    ]);
    history.undo();
    await optimistically(history.redo).fail();
    expect([list(), can()]).toEqual([[1], [true, true]]);
  });

  it('drops a step whose optimistic redo fails under a later edit', async () => {
    const { history, push, list, can } = make();
    push(1);
    history.undo();
    const run = optimistically(history.redo);
    push(2);
    await run.fail();
    history.undo();
    expect([list(), can()]).toEqual([[], [false, true]]);
  });

  it('works on a plain class, where a method may edit and clear in one call', () => {
    class Editor {
      text = '';
      private readonly store = stateful(this, 'editor');
      readonly history = undoable(this);
      open(text: string) {
        this.text = text;
        this.history.clear();
      }
    }
    const editor = inContext(() => new Editor());
    editor.open('a');
    editor.text = 'ab';
    editor.history.undo();
    expect([editor.text, editor.history.canUndo()]).toEqual(['a', false]);
  });

  it('refuses a limit below one', () => {
    expect(thrownBy(() => make({ limit: 0 })).message).toMatch(/BAD_OPTION.*limit/);
  });
});

it('behaves like a bounded list of snapshots', () => {
  const command = fc.constantFrom('edit', 'edit', 'other', 'undo', 'undo', 'redo', 'clear');
  fc.assert(
    fc.property(
      fc.array(command, { maxLength: 40, size: 'max' }),
      fc.integer({ min: 1, max: 5 }),
      (commands, limit) => {
        setUp();
        const { service, history, push, list, can } = make({ keys: ['list'], limit });
        let snapshots: number[][] = [[]];
        let at = 0;
        commands.forEach((step, n) => {
          if (step === 'edit') {
            push(n);
            snapshots = [...snapshots.slice(0, at + 1), [...snapshots[at], n]].slice(-limit - 1);
            at = snapshots.length - 1;
          } else if (step === 'other') {
            service.edit({ other: n });
          } else {
            history[step]();
            if (step === 'clear') snapshots = [snapshots[at]];
            at = Math.max(0, Math.min(snapshots.length - 1, at + (step === 'redo' ? 1 : -1)));
          }
          expect([list(), can()]).toEqual([snapshots[at], [at > 0, at < snapshots.length - 1]]);
        });
      },
    ),
  );
});

it('never brings back an optimistic change that was rolled back', () => {
  const command = fc.constantFrom('edit', 'hope', 'hope', 'fail', 'succeed', 'undo', 'redo');
  return fc.assert(
    fc.asyncProperty(
      fc.array(command, { maxLength: 25, size: 'max' }),
      fc.constantFrom(0, 1e9),
      async (commands, groupMs) => {
        setUp();
        const { history, push, list } = make({ groupMs });
        const pending: [number, ReturnType<typeof optimistically>][] = [];
        const failed = new Set<number>();
        const check = (_?: void) => expect(list().filter((n) => failed.has(n))).toEqual([]);

        for (const [n, step] of commands.entries()) {
          if (step === 'edit') push(n);
          else if (step === 'hope') pending.push([n, optimistically(() => push(n))]);
          else if (step === 'undo' || step === 'redo') history[step]();
          else if (pending.length) {
            const [[item, run]] = pending.splice(n % pending.length, 1);
            await run[step]();
            if (step === 'fail') failed.add(item);
          }
          check();
        }
        while (history.canUndo()) check(history.undo());
        while (history.canRedo()) check(history.redo());
      },
    ),
    { numRuns: 200 },
  );
});
