import { undoable, UndoableOptions } from 'ngx-ioc-state/history';
import { stateful } from 'ngx-ioc-state/plain';
import { box, inContext, setUp } from '../../test/kit';
import { optimistically } from '../../test/optimistic';

beforeEach(() => setUp());

function make(options?: UndoableOptions<{ text: string }>) {
  const service = box('a', { text: '' });
  const history = undoable(service, options);
  return {
    service,
    history,
    type: (text: string) => [...text].forEach((key) => service.edit((s) => void (s.text += key))),
    /** The text after each undo that is possible. */
    steps: () => {
      const texts = [];
      while (history.canUndo()) texts.push((history.undo(), service.state().text));
      return texts;
    },
  };
}

describe('an undo group', () => {
  it.each([0, 60_000])('is one step, apart from its neighbours, with groupMs %d', (groupMs) => {
    const { service, history, type, steps } = make({ groupMs });
    type('a');
    history.beginGroup();
    type('bcd');
    history.endGroup();
    type('e');
    expect(steps()).toEqual(['abcd', 'a', '']);
    history.redo();
    history.redo();
    expect(service.state().text).toBe('abcd');
  });

  it.each([
    ['beginGroup', ['ab', '']],
    ['redo', ['abc', 'ab', '']],
    ['undo', ['c', '']],
    ['clear', ['abc', 'ab']],
  ] as const)('is ended by %s', (method, expected) => {
    const { history, type, steps } = make();
    history.beginGroup();
    type('ab');
    history[method]();
    type('cd');
    expect(steps()).toEqual(expected);
  });

  it('leaves no step while it is back where it began', () => {
    const { service, history, type, steps } = make();
    type('a');
    history.beginGroup();
    type('b');
    service.edit({ text: 'a' });
    type('cd');
    service.edit({ text: 'a' });
    expect(steps()).toEqual(['']);
  });

  it('goes on after a rollback, which a replayed endGroup does not disturb', async () => {
    const { service, history, type, steps } = make();
    const run = optimistically(() => type('x'));
    service.edit((draft) => ((draft.text += 'a'), history.endGroup()));
    history.beginGroup();
    type('b');
    await run.fail();
    type('c');
    expect([service.state().text, steps()]).toEqual(['abc', ['a', '']]);
  });

  it('includes the writes of the methods that begin and end it', () => {
    class Drag {
      x = 0;
      private readonly store = stateful(this, 'drag');
      readonly history = undoable(this);
      start() {
        this.history.beginGroup();
        this.x = 1;
      }
      drop() {
        this.x = 3;
        this.history.endGroup();
      }
    }
    const drag = inContext(() => new Drag());
    drag.start();
    drag.x = 2;
    drag.drop();
    drag.x = 4;
    expect([1, 2].map(() => (drag.history.undo(), drag.x))).toEqual([3, 0]);
  });
});
