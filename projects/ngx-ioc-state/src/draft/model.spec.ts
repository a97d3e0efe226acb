import fc from 'fast-check';
import { current, IocService, Mutation } from 'ngx-ioc-state';
import { types } from 'node:util';
import {
  assertAlike,
  emptyLike,
  entriesOf,
  guard,
  isContainer,
  PrivateCopy,
  reachable,
} from '../../test/draft-model';
import { inProduction, inScope, setUp } from '../../test/kit';

/** Each choice in a script is one call of this, so a seed stands for the whole script. */
type Pick = <T>(options: readonly T[]) => T;
/** One variable of a script: what it holds in the mutation, and in the model. */
type Pair = [real: any, model: any];

const TAG = Symbol('tag');
const KEYS = ['a', 'b', 'c', TAG];
const INDEXES = [0, 0, 1, 2, 4];
const PRIMITIVES = [0, 1, 2, NaN, 'x', null, undefined, new Date(0)];
const KINDS = [{}, {}, [], [], new Map(), new Set(), Object.create(null)];
const FAILURE = new Error('on purpose');

function picker(seed: number): Pick {
  return (options) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return options[Math.floor((seed / 2 ** 32) * options.length)];
  };
}

/** Any kind of container, with holes and symbols. `earlier` gives shared objects and cycles. */
function build(pick: Pick, depth: number, earlier: object[] = []): any {
  const value = emptyLike(pick(KINDS));
  earlier.push(value);
  const child = () => {
    const kind = depth ? pick(['new', 'new', 'new', 'new', 'leaf', 'leaf', 'shared']) : 'leaf';
    if (kind === 'new') return build(pick, depth - 1, earlier);
    return kind === 'leaf' ? pick(PRIMITIVES) : pick(earlier);
  };
  for (let count = pick([0, 1, 2, 3, 4]); count--;) {
    if (value instanceof Map) value.set(pick([0, 1]) ? pick(KEYS) : child(), child());
    else if (value instanceof Set) value.add(child());
    else if (Array.isArray(value)) value[pick([...INDEXES, value.length, TAG]) as number] = child();
    else value[pick(KEYS)] = child();
  }
  return value;
}

/** Steps that only read. Each gets a container, a small number and a value. */
type Step = (target: any, n: number, value: any) => unknown;
const nth = (n: number) => (_: unknown, index: number) => index === n;
const ARRAY_READS: Step[] = [
  (list, n) => list[n],
  (list, n) => list.at(-n),
  (list, n) => list.find(nth(n)),
  (list, n) => list.findLast(nth(n)),
  (list, n) => [list.findIndex(nth(n)), list.findLastIndex(nth(n)), list.some(nth(n))],
  (list, n) => list.filter((_: unknown, index: number) => index !== n),
  (list) => list.map((item: unknown) => item),
  (list, n) => list.slice(n),
  (list) => list.concat([1], list),
  (list) => [...list],
  (list, n) => [...list.entries()][n]?.[1],
  (list) => list.toReversed(),
  (list, n) => list.toSpliced(n, 1),
  (list) => list.reduce((_: unknown, item: unknown) => item, 0),
  (list, n) => [n in list, Object.keys(list).join()],
];
const ARRAY_WRITES: Step[] = [
  (list, n, value) => void (list[n] = value),
  (list, _, value) => void (list[TAG] = value),
  (list, _, value) => list.push(value),
  (list, _, value) => list.push(1, value),
  (list, _, value) => list.unshift(value),
  (list) => list.pop(),
  (list) => list.shift(),
  (list, n) => list.splice(n, 1)[0],
  (list, n) => list.splice(-n),
  (list, n, value) => list.splice(n - 2, n, value, 2),
  (list) => list.reverse(),
  (list) => list.sort((a: unknown, b: unknown) => +isContainer(a) - +isContainer(b)),
  (list, n, value) => list.fill(value, n),
  (list, n) => list.copyWithin(0, n),
  (list, n) => delete list[n],
  (list, n) => (list.length = n),
  (list, n) => list.forEach((_: unknown, index: number) => index === n && list.shift()),
];
const OBJECT_READS: Step[] = [
  (object, n) => object[KEYS[n % 4]],
  (object, n) => Object.values(object)[n],
  (object) => ({ ...object }),
  (object, n) => [KEYS[n % 4] in object, Object.hasOwn(object, KEYS[n % 4])],
];
const OBJECT_WRITES: Step[] = [
  (object, n, value) => void (object[KEYS[n % 4]] = value),
  (object, _, value) => Object.assign(object, { b: value }),
  (object, n) => delete object[KEYS[n % 4]],
];
const KEYED_READS: Step[] = [
  (keyed, n) => [...keyed.keys()][n],
  (keyed, n) => [...keyed.values()][n],
  (keyed) => [...keyed.values()],
  (keyed, _, key) => [keyed.size, keyed.has(key)],
  (keyed, _, key) => keyed.get?.(key),
  (keyed) => {
    const seen: unknown[] = [];
    keyed.forEach((value: unknown, key: unknown) => seen.push(key, value));
    return seen;
  },
];
const KEYED_WRITES: Step[] = [
  (keyed, n, key) => (keyed instanceof Set ? keyed.add(key) : keyed.set(key, n)),
  (keyed, n, value) => (keyed instanceof Set ? keyed.add(value) : keyed.set(KEYS[n % 4], value)),
  (keyed, _, key) => keyed.delete(key),
  (keyed, n) => n === 4 && keyed.clear(),
  (keyed, n) => {
    for (const key of keyed.keys()) if (n-- === 0) keyed.delete(key);
  },
];

class Subject extends IocService<any> {
  @Mutation() run(script: (draft: any, argument: any) => void, argument?: unknown) {
    script(this.draft, argument);
  }
}

/** One random mutation, in step with its model. */
class Script {
  readonly #copy = new PrivateCopy();
  readonly #variables: Pair[] = [];
  /** What the mutation must not change. */
  readonly #outside: object[];
  /** The mutation's own objects, and the model of each. */
  readonly #made = new Map<object, object>();
  /** A script that moves and inserts nothing ends by a shorter way. */
  readonly #values: string[];
  #root: any;
  #hadInner = false;

  constructor(
    private readonly pick: Pick,
    private readonly service: Subject,
    private readonly other: Subject | undefined,
    outside: object[],
  ) {
    this.#outside = [...reachable(...outside)];
    this.#values = ['primitive', 'variable', 'variable', 'outside'].slice(0, pick([1, 4, 4, 4]));
    this.#root = this.#copy.ofState(service.state());
  }

  run([argument, expected]: Pair, mayThrow: boolean) {
    const { pick, service } = this;
    const before = [service.state(), this.other?.state()];
    const checks = [guard(...before, ...this.#outside)];
    try {
      service.run((draft, given) => {
        reachable(given);
        assertAlike(given, expected);
        this.#outside.push(...reachable(given));
        if (!this.other) checks.push(guard(given));
        if (this.other && pick([0, 0, 1])) {
          // An inner mutation whose drafts end with it, since this one holds none yet.
          new Script(pick, service, undefined, this.#outside).run([0, 0], false);
          this.#root = this.#copy.ofState(service.state());
          this.#hadInner = true;
        }
        this.#variables.push([draft, this.#root]);
        for (let count = pick([3, 10, 25, 40]); count--;) this.#step();
        if (mayThrow && pick([0, 0, 0, 0, 0, 1])) throw FAILURE;
      }, argument);
    } catch (error) {
      if (error !== FAILURE) throw error;
      expect(service.state()).toBe(before[0]);
      expect(this.other?.state()).toBe(before[1]);
      return checks.forEach((check) => check());
    }
    checks.forEach((check) => check());
    // A commit that ends as it began gets its old state back, whatever an inner mutation did.
    if (service.state() === before[0]) assertAlike(before[0], this.#root);
    else this.#assertPlain(service.state(), this.#root);
  }

  #step() {
    const { pick } = this;
    const kind = pick([...'ddddddrrrrwwwwwwwmmiscno']);
    const [real, model] = pick(this.#variables.slice(pick([0, -2])));
    if (kind === 'r' || kind === 'w') this.#apply([real, model], kind === 'w');
    else if (kind === 'd') this.#descend([real, model]);
    else if (kind === 'm') this.#make();
    else if (kind === 'i') this.#search([real, model]);
    else if (kind === 's') this.#assertPlain(this.service.state(), this.#root);
    else if (kind === 'c' && types.isProxy(real)) this.#assertPlain(current(real), model);
    else if (kind === 'n') this.#nest();
    else if (kind === 'o' && this.other && !this.#holdsOwn(model)) {
      new Script(pick, this.other, undefined, [this.other.state()]).run([real, model], false);
    }
  }

  /** An inner mutation of the same service, which shares this one's variables. */
  #nest() {
    const [[root]] = this.#variables;
    if (!this.#variables.some(([real]) => real !== root && types.isProxy(real))) return;
    this.service.run(() => [1, 2, 3].forEach(() => this.#step()));
  }

  #apply([real, model]: Pair, writes: boolean) {
    const { pick } = this;
    const isKeyed = model instanceof Map || model instanceof Set;
    const [reading, writing] = Array.isArray(model)
      ? [ARRAY_READS, ARRAY_WRITES]
      : isKeyed
        ? [KEYED_READS, KEYED_WRITES]
        : [OBJECT_READS, OBJECT_WRITES];
    const step = pick(writes ? writing : reading);
    const n = pick(INDEXES);
    const value = isKeyed && !this.#knowsIdentity(real) ? this.#primitive() : this.#value();
    this.#copy.open(model);
    const isKey = isKeyed && (model instanceof Set || step !== KEYED_WRITES[1]);
    const given = isKey ? this.#copy.among([...model.keys()], value[1]) : value[1];
    if (writes) this.#copy.touched.add(model);
    this.#keep([step(real, n, value[0]), step(model, n, given)]);
  }

  #descend([real, model]: Pair) {
    const entries = entriesOf(this.#copy.open(model));
    const [key, child] = this.pick(entries.filter(([, value]) => isContainer(value))) ?? [];
    if (!child) return;
    const index = entries.findIndex(([other]) => other === key);
    const isKeyed = model instanceof Map || model instanceof Set;
    this.#keep([isKeyed ? [...real.values()][index] : real[key], child]);
  }

  /** Checks what a step gave, and makes it a variable unless only a draft may write to it. */
  #keep([real, model]: Pair) {
    if (!isContainer(model)) return assertAlike(real, model);
    if (!types.isProxy(real) && !this.#made.has(real)) {
      if (this.#copy.originOf(model) !== model) return;
      if (!entriesOf(model).flat().some(isContainer)) return assertAlike(real, model);
      this.#own([real, model]);
    }
    const outline = (value: object) =>
      entriesOf(value).map((entry) => entry.map((x) => (isContainer(x) ? 'object' : x)));
    // Listing a draft's entries drafts its children, which a script must not always do.
    if (this.pick([0, 0, 1])) assertAlike(outline(real), outline(model));
    this.#variables.push([real, model]);
  }

  #search([real, model]: Pair) {
    if (!Array.isArray(model) || !this.#knowsIdentity(real)) return;
    const item = this.pick([...this.#copy.open(model), 0]);
    const origin = this.#copy.originOf(item);
    if (isContainer(item) && origin === item) return;
    const origins = model.map((other) => this.#copy.originOf(other));
    const method = this.pick(['indexOf', 'lastIndexOf', 'includes'] as const);
    expect(real[method](origin)).toBe(origins[method](origin));
  }

  /**
   * To the mutation's own containers a draft is just another object. And the model does not know
   * that an inner mutation's copies stand for their originals.
   */
  #knowsIdentity(real: object) {
    return types.isProxy(real) && !this.#hadInner;
  }

  #make() {
    const kind = this.pick(KINDS);
    const pair: Pair = [emptyLike(kind), emptyLike(kind)];
    this.#own(pair);
    this.#variables.push(pair);
  }

  #own([real, model]: Pair) {
    this.#made.set(real, model);
    this.#copy.touched.add(model);
  }

  /** Once another state holds an object, the variable that made it may no longer write to it. */
  #holdsOwn(model: object) {
    const parts = reachable(model);
    return [...this.#made.values()].some((own) => parts.has(own));
  }

  #primitive(): Pair {
    const value = this.pick(PRIMITIVES);
    return [value, value];
  }

  #value(): Pair {
    const kind = this.pick(this.#values);
    if (kind === 'primitive') return this.#primitive();
    if (kind === 'variable') return this.pick(this.#variables);
    const model = this.pick(this.#outside);
    return [model, this.#copy.ofOutside(model)];
  }

  #assertPlain(actual: unknown, expected: unknown) {
    reachable(actual);
    assertAlike(actual, expected, (real, model) => {
      if (real !== this.#copy.originOf(model) && this.#copy.isUntouched(model)) {
        throw new Error('An untouched part has lost its identity');
      }
    });
  }
}

function play(seed: number) {
  const pick = picker(seed);
  const defaults = () => ({ a: build(pick, 3), b: build(pick, 2), c: [build(pick, 1), 1] });
  const { value: services, destroy } = inScope(() => [
    new Subject('first', defaults()),
    new Subject('second', defaults()),
  ]);
  const constant = build(pick, 2);
  for (const part of reachable(constant)) Object.freeze(part);
  const outside = [constant, build(pick, 2)];
  try {
    for (let round = 0; round < 3; round++) {
      const [service, other] = pick([services, services.toReversed()]);
      const argument = build(pick, 2);
      outside.push(service.state(), argument);
      new Script(pick, service, other, outside).run([argument, argument], true);
    }
  } finally {
    destroy();
  }
}

it.each([
  ['development', play],
  ['production', (seed: number) => inProduction(() => play(seed))],
])('a random mutation does what plain JavaScript does to a private copy, in %s', (_, run) => {
  const { errors } = setUp();
  fc.assert(fc.property(fc.noShrink(fc.noBias(fc.nat())), run), {
    numRuns: Number(process.env['DRAFT_RUNS'] ?? 250),
  });
  expect(errors).toEqual([]);
});
