import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The full path of the first of these programs that is on PATH. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

/** With none found, Playwright falls back on the browser that it installs itself. */
export function findChromium() {
  return process.env.CHROMIUM_BIN || findProgram('chromium', 'chromium-browser', 'google-chrome');
}
