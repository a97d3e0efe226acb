import { Names } from './names';
import { lines, Variant } from './variant';

/** A spec in the words that Jasmine, Jest and Vitest share. */
export function specSource(names: Names, { plain, scoped, persist }: Variant): string {
  const { type, file, state, keyToken } = names;
  const keyed = scoped && persist;
  const count = plain ? 'count' : 'count()';
  const create = keyed ? "create('first')" : scoped ? 'create()' : `TestBed.inject(${type})`;
  const providers = keyed ? `${type}, { provide: ${keyToken}, useValue: key }` : type;

  const factory = `function create(${keyed ? 'key: string' : ''}): ${type} {
  const providers = [${providers}];
  return Injector.create({ providers, parent: TestBed.inject(Injector) }).get(${type});
}
`;
  const adds = `  it('adds to the count', () => {
    const service = ${create};
    setState(service, { count: 1 });
    const mutations = recordMutations();

    service.add(2);

    expect(service.${count}).toBe(3);
    expect(mutations).toEqual([{ type: '${state}.add', payload: 2 }]);
  });`;
  const isolates = `
  it('gives each instance its own count', () => {
    const first = ${create};
    const second = ${create.replace('first', 'second')};

    first.add(2);

    expect([first.${count}, second.${count}]).toEqual([2, 0]);
  });`;
  const restores = `
  it('has its count back after a restart', async () => {
    const service = ${create};
    service.add(2);
    await service.saved.flush();

    TestBed.resetTestingModule();

    expect(${create}.${count}).toBe(2);
  });`;

  return lines(
    scoped && "import { Injector } from '@angular/core';",
    "import { TestBed } from '@angular/core/testing';",
    "import { recordMutations, setState } from 'ngx-ioc-state/testing';",
    `import { ${keyed ? `${type}, ${keyToken}` : type} } from './${file}';`,
    '',
    scoped && factory,
    `describe('${type}', () => {`,
    persist && '  beforeEach(() => localStorage.clear());\n',
    adds,
    scoped && isolates,
    persist && restores,
    '});',
  );
}
