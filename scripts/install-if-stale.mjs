// Installs the dependencies of the manifest in each given folder (default: the root) when they
// are missing or older than its lockfile.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const folders = process.argv.length > 2 ? process.argv.slice(2) : ['.'];

for (const cwd of folders) {
  const installed = modified(join(cwd, 'node_modules/.package-lock.json'));
  if (installed < modified(join(cwd, 'package-lock.json'))) {
    // The flags undo what NODE_ENV=production or an outer `npm pack --dry-run` would pass down.
    execSync('npm ci --include=dev --dry-run=false', {
      cwd,
      stdio: ['ignore', process.stderr, process.stderr],
      env: { ...process.env, INIT_CWD: cwd },
    });
  }
}
