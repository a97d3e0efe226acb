/** After a longer pause, a text that extends the last is a new choice: `java`, then `javascript`. */
export const TYPING_PAUSE_MS = 1500;

/** Whether one text comes of the other by typing or deleting at one place. */
export function isTyping(before: string, after: string): boolean {
  const [short, long] = before.length < after.length ? [before, after] : [after, before];
  let start = 0;
  let end = 0;
  while (start < short.length && short[start] === long[start]) start++;
  while (start + end < short.length && short.at(-1 - end) === long.at(-1 - end)) end++;

  const replaced = short.slice(start, short.length - end);
  // An input method, as for Korean or Japanese, rewrites the character that it is composing.
  return short.length > 0 && (replaced === '' || /^\P{ASCII}$/u.test(replaced));
}
