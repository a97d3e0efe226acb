/**
 * Whether a classic mutation writes to its last parameter and to no other draft. `forget(state?)`
 * and `note(text)` have the same length, so only the source says which of them a dispatched
 * payload is meant for. In doubt, it is.
 */
export function editsLastParameter(method: object): boolean {
  const source = String(method);
  const name = /([\w$]*)\s*\)/.exec(source)?.[1].replaceAll('$', '\\$');
  const writes = RegExp(
    `(delete |assign\\()${name}\\b|[^\\w$.]${name}[.[][\\w$.[\\]'"]*(\\s*[-+?|]*=[^=]|\\+\\+|--|\\.(push|pop|(un)?shift|splice|sort|reverse|add|set|delete|clear)\\()`,
  );
  // A method that writes elsewhere, or hands the parameter on, is only tidying its payload.
  const handsOn = RegExp(`\\.(draft|mutate)\\b|this\\.[\\w$.#]+(\\s*=[^=]|\\([^)]*\\b${name}\\b)`);
  return !!name && writes.test(source) && !handsOn.test(source);
}
