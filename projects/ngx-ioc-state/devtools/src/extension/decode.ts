import { ɵchildOf, ɵisPlainObject } from 'ngx-ioc-state';

/**
 * Reads back what `Encoder` wrote. Where it left something out, `live` keeps what it has at that
 * place. Throws if a tag holds the wrong thing.
 */
export function decode(json: unknown, live?: unknown): unknown {
  if (Array.isArray(json)) return Array.from(json, (item, i) => decode(item, ɵchildOf(live, i)));
  if (!ɵisPlainObject(json)) return json;

  if ('$omitted' in json) return live;
  if ('$undefined' in json) return undefined;
  if ('$bigint' in json) return BigInt(`${json['$bigint']}`);
  if ('$number' in json) return Number(json['$number']);
  if ('$date' in json) return new Date(`${json['$date']}`);
  if ('$set' in json)
    return new Set(listIn(decode(json['$set'], live instanceof Set && [...live])));
  if ('$map' in json) {
    return new Map(
      listIn(json['$map']).map((pair) => {
        const [encodedKey, item] = listIn(pair);
        const key = decode(encodedKey);
        return [key, decode(item, live instanceof Map ? live.get(key) : undefined)];
      }),
    );
  }
  return Object.fromEntries(
    Object.entries(json).map(([escaped, item]) => {
      const key = escaped.replace(/^\$\$/, '$');
      return [key, decode(item, ɵchildOf(live, key))];
    }),
  );
}

export function listIn(json: unknown): unknown[] {
  if (Array.isArray(json)) return json;
  throw new TypeError('Expected a list');
}
