// Builds the library for `npm pack` and for installs from a git URL, but not for a contributor's
// own `npm install`, which would only be slowed down.
import { execSync } from 'node:child_process';
import { resolve } from 'node:path';

const { npm_command: command, INIT_CWD: startedIn = '' } = process.env;
const isLocalInstall = ['install', 'ci'].includes(command) && resolve(startedIn) === resolve('.');

if (!isLocalInstall) {
  // Standard output is kept clear for `npm pack --json`.
  const stdio = ['ignore', process.stderr, process.stderr];
  execSync('node scripts/install-if-stale.mjs && npm run build', { stdio });
}
