// Installs the library into a new app on each supported Angular, and uses it there.
// Usage: npm run versions [-- [--built] 20 22]
import { execSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { App } from './app.mjs';
import { drive } from './drive.mjs';
import { checkLint } from './lint.mjs';

const TARGETS = [
  {
    major: '20',
    from: 'tarball',
    runner: 'Jest',
    ngModules: true,
    zone: true,
    flags: '--no-standalone --no-zoneless',
  },
  { major: '21', from: 'git', runner: 'Vitest', ngModules: false, zone: false, flags: '' },
  { major: '22', from: 'tarball', runner: 'Vitest', ngModules: false, zone: false, flags: '' },
];

const { values, positionals: wanted } = parseArgs({
  options: { built: { type: 'boolean' } },
  allowPositionals: true,
});
const targets = TARGETS.filter(({ major }) => !wanted.length || wanted.includes(major));
if (targets.length < wanted.length) {
  throw new Error(`Choose from ${TARGETS.map(({ major }) => major).join(', ')}.`);
}

async function step(name, work) {
  const start = performance.now();
  await work();
  console.log(`  ${name}: ${Math.round((performance.now() - start) / 1000)} s`);
}

async function check(app, { from, runner, zone }, source) {
  await step('ng new', () => app.create());
  await step(`install from ${from}`, () => app.install(source));
  await step('ng add, ng generate', () => app.addAndGenerate());
  app.addShop();
  await step('lint rules', () => checkLint(app));
  await step('production build', () => app.build());
  await step('Chromium', () => drive(app.output, zone));
  await step(runner, () => app.test(runner));
  const versions = ['@angular/core', 'rxjs', 'typescript'].map(
    (name) => `${name} ${app.versionOf(name)}`,
  );
  console.log(`  passed on ${versions.join(', ')}, Node ${app.run('node --version').trim()}`);
}

const root = mkdtempSync(join(tmpdir(), 'ngx-ioc-state-versions-'));
const skipBuild = values.built ? '--ignore-scripts' : '';
const packed = execSync(`npm pack --json ${skipBuild} --pack-destination "${root}"`, {
  stdio: 'pipe',
});
const sources = {
  tarball: join(root, JSON.parse(packed)[0].filename),
  // This one is the last commit, without the changes in the working tree.
  git: `git+${pathToFileURL('.').href}#${execSync('git rev-parse HEAD', { encoding: 'utf8' }).trim()}`,
};

for (const target of targets) {
  console.log(`Angular ${target.major}`);
  const app = new App(join(root, `angular-${target.major}`), target);
  try {
    await check(app, target, sources[target.from]);
    rmSync(app.folder, { recursive: true });
  } catch (error) {
    console.error(`${error.message}\nThe app is kept in ${app.folder}`);
    process.exitCode = 1;
  }
}
if (!process.exitCode) rmSync(root, { recursive: true });
