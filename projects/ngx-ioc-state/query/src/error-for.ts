/** A failure as the `Error` that a resource must show. */
export function errorFor(type: string, cause: unknown): Error {
  if (cause instanceof Error) return cause;
  const { message = cause } = Object(cause);
  return new Error(typeof message === 'string' ? message : `"${type}" failed`, { cause });
}
