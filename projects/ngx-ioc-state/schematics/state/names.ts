import { SchematicsException, strings } from '@angular-devkit/schematics';

/** What the generated files call things, here for `wish-list`. */
export interface Names {
  /** `wish-list` */
  file: string;
  /** `WishList` */
  type: string;
  /** `wishList` */
  state: string;
  /** `WISH_LIST_STORAGE_KEY` */
  keyToken: string;
}

/** Classes that the generated or compiled code refers to. */
const TAKEN = [
  'Injectable',
  'InjectionToken',
  'Injector',
  'IocService',
  'Mutation',
  'Object',
  'TestBed',
];

export function namesFor(name: string, alsoTaken: readonly string[]): Names {
  if (!/^[a-z][a-z\d]*([-_][a-z\d]+)*$/i.test(name)) {
    throw new SchematicsException(
      `"${name}" cannot name a state. Start with a letter, and use letters, digits and single dashes, as in wish-list.`,
    );
  }
  const type = strings.classify(name);
  if ([...TAKEN, ...alsoTaken].includes(type)) {
    throw new SchematicsException(
      `"${name}" cannot name a state, as the generated code needs another ${type}. Try ${name}-store.`,
    );
  }
  return {
    file: strings.dasherize(name),
    type,
    state: strings.camelize(name),
    keyToken: `${strings.underscore(name).toUpperCase()}_STORAGE_KEY`,
  };
}
