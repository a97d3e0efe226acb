/** The kind of service to write. */
export interface Variant {
  plain: boolean;
  scoped: boolean;
  persist: boolean;
  query: boolean;
}

/** Joins the lines that a variant keeps into a file's text. */
export function lines(...parts: (string | false)[]): string {
  return `${parts.filter((part) => part !== false).join('\n')}\n`;
}
