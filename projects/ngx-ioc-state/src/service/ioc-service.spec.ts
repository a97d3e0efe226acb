import { AsyncPipe } from '@angular/common';
import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  ErrorHandler,
  inject,
  Injectable,
  OnInit,
  Signal,
  signal,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { IocService, OnMutation, stateOf } from 'ngx-ioc-state';
import { tap } from 'rxjs';
import { countSurvivors } from '../../test/gc';
import {
  Box,
  box,
  collect,
  inContext,
  inProduction,
  inScope,
  setUp,
  thrownBy,
} from '../../test/kit';

let app: ReturnType<typeof setUp>;
beforeEach(() => (app = setUp()));

describe('IocService', () => {
  it('has only the members of the contract', () => {
    const members = [
      ...Object.getOwnPropertyNames(IocService.prototype),
      ...Object.keys(box('a', {})),
    ];
    expect(members.sort()).toEqual([
      'constructor',
      'draft',
      'listen',
      'mutate',
      'signal',
      'state',
      'stateName',
    ]);
  });

  it('never copies on a read, and keeps earlier states and untouched parts', () => {
    const service = box('a', { left: { n: 0 }, right: { n: 0 } });
    const before = service.state();
    expect(service.state()).toBe(before);
    service.edit((draft) => void draft.left.n++);
    expect(before.left.n).toBe(0);
    expect(service.state().right).toBe(before.right);
  });

  it('keeps its identity when a mutation ends where it began', () => {
    const service = box('a', { n: 0, list: [1] });
    const before = service.state();
    service.edit({ n: 0 });
    service.edit((draft) => void (draft.n++, draft.list.length, draft.n--));
    expect(service.state()).toBe(before);
    expect(app.types()).toEqual(['a.mutate', 'a.mutate']);
  });

  it('goes back to the defaults on reset', () => {
    const service = box<{ n: number; extra?: string }>('a', { n: 0 });
    service.edit({ n: 1, extra: 'x' });
    stateOf(service).reset();
    expect(service.state()).toStrictEqual({ n: 0 });
    expect(app.types().at(-1)).toBe('a.reset');
  });

  it('refuses a second live service with its name, until the first is destroyed', () => {
    const first = inScope(() => new Box('a', { n: 1 }));
    expect(thrownBy(() => box('a', { n: 2 })).message).toMatch(
      /DUPLICATE_NAME.*"a" in Box.*scoped/,
    );
    expect(app.store.state()).toEqual({ a: { n: 1 } });
    first.destroy();
    box('a', { n: 3 });
    expect(app.store.state()).toEqual({ a: { n: 3 } });
  });

  it('refuses `new` outside the injector, a state that is no plain object, and a bad change', () => {
    expect(thrownBy(() => new Box('a', {})).message).toMatch(/NO_INJECTOR.*"a".*inject\(\)/);
    expect(thrownBy(() => box('a', [])).code).toBe('BAD_STATE');
    expect(thrownBy(() => box('a', {}).edit('text' as any)).code).toBe('BAD_OPTION');
  });

  it('keeps the code and the culprit in a production message', () => {
    box('a', {});
    expect(inProduction(() => thrownBy(() => box('a', {}))).message).toBe(
      'DUPLICATE_NAME: "a" in Box.',
    );
  });

  it('leaves nothing behind after 10,000 scoped services', async () => {
    class Editor extends Box<{ n: number }> {
      @OnMutation('ping') react() {
        this.edit({ n: 2 });
      }
    }
    const refs = Array.from({ length: 10_000 }, () => {
      const { value, destroy } = inScope(() => new Editor('editor', { n: 0 }, { scoped: true }));
      value.listen('n').subscribe();
      value.signal('n')();
      value.edit({ n: 1 });
      destroy();
      return new WeakRef(value);
    });
    expect(app.store.state()).toEqual({});
    expect(await countSurvivors(refs)).toBe(0);
  });
});

describe('signals', () => {
  it('give the state, a path and a selector, and rerun only for keys that they read', () => {
    const service = box('a', { user: { name: 'x' }, n: 0 });
    const selector = jest.fn((s: { user: { name: string } }) => s.user.name.length);
    const [all, name, length] = [
      service.signal(),
      service.signal('user', 'name'),
      service.signal(selector),
    ];
    expect(length()).toBe(1);
    service.edit({ n: 1 });
    expect([length(), selector.mock.calls.length]).toEqual([1, 1]);
    service.edit((draft) => void (draft.user.name = 'abc'));
    expect([all(), name(), length()]).toEqual([service.state(), 'abc', 3]);
  });

  it('follow a path that goes missing and comes back', () => {
    const service = box('a', { byId: { x: { n: 1 } } as Record<string, { n: number }> });
    const n = service.signal('byId', 'x', 'n');
    const seen = [n()];
    for (const byId of [{}, {}, { x: { n: 2 } }, { x: { n: 3 } }]) {
      service.edit({ byId: byId as any });
      seen.push(n());
    }
    expect(seen).toEqual([1, undefined, undefined, 2, 3]);
  });

  it('track state() in a computed', () => {
    const service = box('a', { n: 1 });
    const double = computed(() => service.state().n * 2);
    expect(double()).toBe(2);
    service.edit({ n: 2 });
    expect(double()).toBe(4);
  });

  it('let an effect write, without depending on what the mutation reads', () => {
    const service = box('a', { n: 0 });
    const step = signal(1);
    inContext(() =>
      effect(() => {
        const by = step();
        service.edit((draft) => void (draft.n = service.state().n + by));
      }),
    );
    TestBed.tick();
    TestBed.tick();
    step.set(10);
    TestBed.tick();
    expect(service.state().n).toBe(11);
  });
});

describe('in a component', () => {
  it('takes a write while the async pipe subscribes, and a signal made in ngOnInit', async () => {
    const service = box('a', { n: 0, seen: false });
    @Component({
      imports: [AsyncPipe],
      changeDetection: ChangeDetectionStrategy.OnPush,
      template: `{{ n$ | async }} {{ service.listen('n') | async }} {{ seen() }}
        {{ service.state().n }}`,
    })
    class View implements OnInit {
      service = service;
      n$ = service.listen('n').pipe(tap({ subscribe: () => service.edit({ seen: true }) }));
      seen!: Signal<boolean>;
      ngOnInit() {
        this.seen = service.signal('seen');
      }
    }
    const fixture = TestBed.createComponent(View);
    await fixture.whenStable();
    service.edit({ n: 5 });
    await fixture.whenStable();
    expect(fixture.nativeElement.textContent).toBe('5 5 true 5');
    expect(app.errors).toEqual([]);
  });

  it('gives each instance its own scoped state, and ends it with the component', () => {
    @Injectable()
    class Editor extends Box<{ n: number }> {
      constructor() {
        super('editor', { n: 0 }, { scoped: true });
      }
    }
    @Component({ template: '', providers: [Editor] })
    class View {
      editor = inject(Editor);
    }
    const [first, second] = [TestBed.createComponent(View), TestBed.createComponent(View)];
    const complete = jest.fn();
    first.componentInstance.editor.listen().subscribe({ complete });
    second.componentInstance.editor.edit({ n: 2 });
    first.destroy();
    expect(app.store.state()).toEqual({ 'editor#2': { n: 2 } });
    expect(complete).toHaveBeenCalledTimes(1);
  });
});

it('lets a custom ErrorHandler inject a state service, and write to it', () => {
  @Injectable({ providedIn: 'root' })
  class Problems extends Box<{ list: string[] }> {
    constructor() {
      super('problems', { list: [] });
    }
  }
  class Handler {
    problems = inject(Problems);
    handleError(error: Error) {
      this.problems.edit((draft) => void draft.list.push(error.message));
    }
  }
  setUp({ provide: ErrorHandler, useFactory: () => new Handler() });
  collect(
    box('a', {}).listen(() => {
      throw new Error('bad selector');
    }),
  );
  expect(TestBed.inject(Problems).state().list).toEqual(['bad selector']);
});
