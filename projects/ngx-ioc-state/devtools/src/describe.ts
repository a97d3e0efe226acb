/** The class name of an object that is held by reference, and so is never walked. */
export function describeInstance(value: object): string {
  return value.constructor?.name || 'Object';
}
