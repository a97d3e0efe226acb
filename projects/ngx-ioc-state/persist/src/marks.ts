/**
 * For each tab that has written a text, the number of its last save that the text includes. Each
 * number is higher than any that its tab had seen, so the lowest belongs to the oldest writer.
 */
export type Marks = ReadonlyMap<string, number>;

const MAX_TABS = 32;

export function includes(marks: Marks, tab: string, save: number): boolean {
  // A tab that had to make room had no save above the lowest that is left.
  return (marks.get(tab) ?? (marks.size < MAX_TABS ? 0 : Math.min(...marks.values()))) >= save;
}

export function covers(marks: Marks, others: Marks): boolean {
  return [...others].every(([tab, save]) => includes(marks, tab, save));
}

export function newest(marks: Marks): Marks {
  return new Map([...marks].sort((a, b) => b[1] - a[1]).slice(0, MAX_TABS));
}

/** Stands for the writer of a text that names none. */
export function fingerprint(text: string): string {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return `#${(hash >>> 0).toString(36)}`;
}
