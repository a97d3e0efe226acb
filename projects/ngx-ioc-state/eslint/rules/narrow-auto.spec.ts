/** @jest-environment node */
import { file, linterFor, service } from '../test/lint';

const { found, fixed } = linterFor('narrow-auto');
const auto = (code: string) =>
  service(`load = action(this, 'load', list, { auto: () => ${code} });`);

describe('narrow-auto', () => {
  it.each([
    ['[this.state().page]', "[this.signal('page')()]"],
    ['[this.state()?.user.id]', "[this.signal('user')().id]"],
    ['[stateOf(this).get().page]', "[stateOf(this).signal('page')()]"],
    ['{ const { page } = this.state(); return [page]; }', undefined],
    ['[this.state()[key]]', undefined],
    ['[this.state().toString()]', undefined],
    ['[this.state() /* why */.page]', undefined],
  ])('finds %s, and narrows it to %s', (before, after) => {
    expect(found(auto(before))).toHaveLength(1);
    expect(fixed(auto(before))).toBe(auto(after ?? before));
  });

  it.each([
    auto("[this.signal('page')(), this.items()]"),
    auto('[this.filter.state().page, stateOf(other).get().page]'),
    auto('[untracked(() => this.state().page)]'),
    service("load = action(this, 'load', () => this.state(), { key: () => this.state().page });"),
    service('options = { auto: () => [this.state()] };'),
    file(
      "class A { state = signal(1); a = action(this, 'a', list, { auto: () => [this.state()] }); }",
    ),
  ])('passes look-alike %#', (code) => {
    expect(found(code)).toEqual([]);
  });
});
