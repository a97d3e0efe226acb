/** What features keep about one state or one application, so that the core has no field for it. */
export type Parts<Host> = Map<(host: Host) => unknown, unknown>;

/** The host's one value of a kind, which `create` makes at the first call and stands for. */
export function partOf<Host, T>(parts: Parts<Host>, host: Host, create: (host: Host) => T): T {
  if (!parts.has(create)) parts.set(create, create(host));
  // Each function is the key of its own result.
  return parts.get(create) as T;
}
