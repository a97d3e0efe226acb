import { Kinds } from '../analysis/kinds';
import { descendantsOf, methodCall, Node } from '../analysis/syntax';

/** `value`: it gives another result each time. `work`: it starts something each time. */
export interface Impurity {
  readonly messageId: 'value' | 'work';
  readonly what: string;
}

const TIME: Impurity = { messageId: 'value', what: 'the time' };
const RANDOM: Impurity = { messageId: 'value', what: 'a random value' };
const TIMER: Impurity = { messageId: 'work', what: 'a timer' };
const REQUEST: Impurity = { messageId: 'work', what: 'a request' };
const NAVIGATION: Impurity = { messageId: 'work', what: 'a navigation' };

const GLOBALS: [RegExp, Impurity][] = [
  [/^(Date\.now|performance\.now|Temporal\.Now\.\w+)$/, TIME],
  [/^(Math\.random|crypto\.(randomUUID|getRandomValues))$/, RANDOM],
  [/^(set(Timeout|Interval)|request(AnimationFrame|IdleCallback)|queueMicrotask)$/, TIMER],
  [/^(fetch|XMLHttpRequest|WebSocket|EventSource|navigator\.sendBeacon)$/, REQUEST],
  [
    /^(location\.(assign|replace|reload)|history\.(back|forward|go|(push|replace)State))$/,
    NAVIGATION,
  ],
];
const RANDOM_IMPORTS = /^(uuid v[1467]|nanoid nanoid)$/;

/** What makes one node unfit to run twice, if anything does. */
export function impurityOf(node: Node, kinds: Kinds): Impurity | undefined {
  const { names } = kinds;
  if (node.type === 'AssignmentExpression') {
    return /^location(\.href)?$/.test(names.globalName(node.left) ?? '') ? NAVIGATION : undefined;
  }
  if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return undefined;
  const global = names.globalName(node.callee);
  if (global === 'Date') return node.arguments.length ? undefined : TIME;
  if (global) return GLOBALS.find(([pattern]) => pattern.test(global))?.[1];
  const imported = names.importOf(node.callee);
  if (imported)
    return RANDOM_IMPORTS.test(`${imported.source} ${imported.name}`) ? RANDOM : undefined;

  const method = methodCall(node);
  if (!method) return undefined;
  if (/^navigate(ByUrl)?$/.test(method.name)) {
    return kinds.of(method.receiver) === 'Router' ? NAVIGATION : undefined;
  }
  const sends = /^(get|head|post|put|patch|delete|request)$/.test(method.name);
  if (sends && kinds.of(method.receiver) === 'HttpClient') return REQUEST;
  return method.name === 'subscribe' && isCallOfService(method.receiver, kinds)
    ? REQUEST
    : undefined;
}

/** As in `this.api.save(row).pipe(...)`, where `save` uses an `HttpClient`. */
function isCallOfService(node: Node, kinds: Kinds): boolean {
  const method = methodCall(node);
  if (!method) return false;
  if (method.name === 'pipe') return isCallOfService(method.receiver, kinds);
  const member =
    method.receiver.type !== 'ThisExpression' &&
    kinds.memberOf(kinds.of(method.receiver), method.name);
  return !!member && [...descendantsOf(member)].some((each) => kinds.of(each) === 'HttpClient');
}
