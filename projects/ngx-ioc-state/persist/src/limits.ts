import { IocStateError } from 'ngx-ioc-state';

/** 64 MB: bytes of a file, characters of a text. */
const MAX_SIZE = 67_108_864;
/** Levels of JSON in the value of one key. */
export const MAX_DEPTH = 1000;

export function checkSize(size: number, label: string): void {
  if (size > MAX_SIZE) throw new IocStateError('LIMIT_EXCEEDED', `${label} is larger than 64 MB`);
}

export function tooDeep(label: string): IocStateError {
  return new IocStateError('LIMIT_EXCEEDED', `${label} is more than 1,000 levels deep`);
}

/**
 * Refuses a text before `JSON.parse` spends seconds and gigabytes on it. `envelope` is how many
 * levels the format itself puts around a value.
 */
export function checkText(text: string, envelope: number, label: string): void {
  checkSize(text.length, label);
  let room = MAX_DEPTH + envelope;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === 0x22) {
      // A string runs to the next quote that no backslash escapes.
      for (let inner; ++i < text.length && (inner = text.charCodeAt(i)) !== 0x22;) {
        if (inner === 0x5c) i++;
      }
    } else if (code === 0x5b || code === 0x7b) {
      if (!room--) throw tooDeep(label);
    } else if (code === 0x5d || code === 0x7d) {
      room++;
    }
  }
}
