/** How many entries a container has. */
export function sizeOf(value: object): number {
  if (value instanceof Map || value instanceof Set) return value.size;
  return (Array.isArray(value) ? value : Object.keys(value)).length;
}
