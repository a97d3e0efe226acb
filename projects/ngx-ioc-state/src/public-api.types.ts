// Checked by the compiler, under both kinds of decorators. Nothing here runs.
import { Signal, WritableSignal } from '@angular/core';
import { expectTypeOf } from 'expect-type';
import {
  action,
  ActionResult,
  call,
  field,
  IMutation,
  IocService,
  Mutation,
  OnMutation,
  stateOf,
  watch,
} from 'ngx-ioc-state';
import { Collection, collection } from 'ngx-ioc-state/collection';
import { undoable } from 'ngx-ioc-state/history';
import { settled, stateful } from 'ngx-ioc-state/plain';
import { syncQueryParams } from 'ngx-ioc-state/router';
import { provideTestState, setState } from 'ngx-ioc-state/testing';
import { debounceTime, Observable, of } from 'rxjs';

interface Todo {
  id: number;
  title: string;
}
interface State {
  n: number;
  todos: Todo[];
  user: { address: { geo: { lat: number } } } | null;
  deep: { a: { b: { c: { d: string } } } };
}
declare const defaults: State;

export class Service extends IocService<State> {
  constructor() {
    super('service', defaults);
  }

  readonly todos = collection(this, 'todos', { sort: (a, b) => a.title.localeCompare(b.title) });
  readonly history = undoable(this, { keys: ['todos'] });
  readonly d = field(this, 'deep', 'a', 'b', 'c', 'd');
  readonly stop = watch(this, 'n', (n, previous) => n + (previous ?? 0), {
    driver: debounceTime(1),
  });

  readonly load = action(
    this,
    'load',
    async (run, page: number, _order: 'up' | 'down') => run.call(of([page])),
    {
      key: (page) => expectTypeOf(page).toEqualTypeOf<number>(),
      onSuccess: (value) => expectTypeOf(value).toEqualTypeOf<number[]>(),
      auto: () => [this.state().n, 'up'],
    },
  );
  readonly annotated = action(this, 'annotated', async (_run, id: string, n: number) => id + n, {
    key: (id: string) => id,
    onSuccess: (value: string) => value,
  });
  readonly misannotated = action(this, 'misannotated', async (_run, id: string) => id, {
    // @ts-expect-error the argument is a string
    key: (id: number) => id,
  });
  readonly save = action(this, 'save', (run, id: number) => {
    run.optimistic(() => this.todos.remove(id));
    return of('saved');
  });
  readonly both = action(this, 'both', function* () {
    return [yield* call(this.load(1, 'up')), yield* call(Promise.resolve(true))] as const;
  });
  readonly relay = action(this, 'relay', (run) => run.call(this.save(1)));

  @Mutation() add(todo: Todo, position = 0) {
    this.draft.todos.splice(position, 0, todo);
  }
  @Mutation('a') withPayload(n: number, s?: State) {
    s!.n = n;
  }
  @Mutation('b') withoutPayload(s?: State) {
    s!.n = 0;
  }
  @Mutation('c') withDraft(n: number) {
    this.draft.n = n;
  }
  @Mutation('d') withNothing() {
    // @ts-expect-error the value has the wrong type
    this.mutate({ n: 'one' });
  }
  // @ts-expect-error the last optional parameter would receive the draft
  @Mutation('e') withOption(n: number, step?: number) {
    this.draft.n = n + (step ?? 0);
  }
  // @ts-expect-error a default parameter is optional too
  @Mutation('f') withDefault(step = 1) {
    this.draft.n += step;
  }
  // @ts-expect-error a rest parameter has no position
  @Mutation('g') withRest(...steps: number[]) {
    this.draft.n += steps.length;
  }
  @OnMutation(['a', 'b']) protected react({ payload }: IMutation<number>) {
    return of(payload);
  }
}

export class NamedLikeItsKeys extends IocService<{ list: Todo[]; text: string }> {
  readonly list = collection(this, 'list');
  readonly text = field(this, 'text');
}

export class OnlyKey extends IocService<{ text: string }> {
  readonly text = field(this, 'text');
}

export abstract class Loadable<S extends { loading: boolean }> extends IocService<S> {
  readonly loading: Signal<boolean> = this.signal('loading');
  @Mutation('start') start(s?: S) {
    s!.loading = true;
  }
}

export class Plain {
  name = '';
  list: Todo[] = [];
  readonly store = stateful(this, 'plain', { cached: ['loud'] });
  readonly todos = collection(this, 'list');
  readonly nameField = field(this, 'name');
  readonly history = undoable(this, { keys: ['name'] });
  get loud() {
    return this.name.toUpperCase();
  }
  rename() {
    this.nameField.set('x');
    this.todos.add({ id: 1, title: '' });
    this.todos.update(1, { title: 'x' });
    this.todos.update(
      (todo) => todo.id > 1,
      (todo) => void (todo.title = 'x'),
    );
    // @ts-expect-error a row has no such field
    this.todos.update(1, { name: 'x' });
    stateOf(this).reset();
  }
  *load() {
    return yield* call(of(1));
  }
}

declare const service: Service;
declare const plain: Plain;

expectTypeOf(service.listen()).toEqualTypeOf<Observable<State>>();
expectTypeOf(service.listen('todos')).toEqualTypeOf<Observable<Todo[]>>();
expectTypeOf(service.listen('todos', 0, 'title')).toEqualTypeOf<Observable<string>>();
expectTypeOf(service.listen('deep', 'a', 'b', 'c', 'd')).toEqualTypeOf<Observable<string>>();
expectTypeOf(service.listen<number>((s) => s.n)).toEqualTypeOf<Observable<number>>();
expectTypeOf(service.signal('user', 'address', 'geo', 'lat')).toEqualTypeOf<
  Signal<number | undefined>
>();
expectTypeOf(service.signal((s) => s.todos.length > 0)).toEqualTypeOf<Signal<boolean>>();
// @ts-expect-error no such key
service.listen('m');
// @ts-expect-error no such step
service.signal('deep', 'a', 'x', 'c');
// @ts-expect-error the draft is for the service's own methods
void service.draft;

expectTypeOf(stateOf(service).get()).toEqualTypeOf<State>();
expectTypeOf(stateOf(stateOf(service)).signal('deep', 'a', 'b', 'c', 'd')).toEqualTypeOf<
  Signal<string>
>();
expectTypeOf(stateOf(plain).listen('name')).toEqualTypeOf<Observable<string>>();

expectTypeOf(service.load).parameters.toEqualTypeOf<[number, 'up' | 'down']>();
expectTypeOf(service.load(1, 'up')).toEqualTypeOf<Promise<ActionResult<number[]>>>();
expectTypeOf(service.save.value()).toEqualTypeOf<string | undefined>();
expectTypeOf(service.both.value()).toEqualTypeOf<readonly [number[], boolean] | undefined>();
expectTypeOf(service.relay.value()).toEqualTypeOf<string | undefined>();
expectTypeOf(settled(plain.load())).toEqualTypeOf<Promise<ActionResult<number>>>();
// @ts-expect-error `auto` must give the body's arguments
action(service, 'x', (_, id: number) => of(id), { auto: () => ['one'] });

expectTypeOf(service.d).toEqualTypeOf<WritableSignal<string>>();
expectTypeOf(service.todos).toExtend<Collection<Todo>>();
expectTypeOf(plain.todos.get(1)).toEqualTypeOf<Todo | undefined>();
// @ts-expect-error the key does not hold an array
collection(service, 'n');
// @ts-expect-error no such step
field(service, 'deep', 'x');
// @ts-expect-error no such key
undoable(service, { keys: ['m'] });
// @ts-expect-error no such key
syncQueryParams(service, { keys: ['m'] });
// @ts-expect-error the value has the wrong type
setState(service, { n: 'one' });
// @ts-expect-error no such key
provideTestState(Service, { m: 1 });
provideTestState(Service, { n: 1 });
provideTestState(Plain, { name: 'x' });
