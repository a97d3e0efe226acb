import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';

const here = fileURLToPath(new URL('.', import.meta.url));
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** The library's own dependencies, held at the versions that the checkout has locked. */
function lockedDependencies() {
  const { packages } = readJson(join(here, '../../package-lock.json'));
  const names = Object.keys(packages[''].dependencies).filter((name) => name !== 'tslib');
  return Object.fromEntries(names.map((name) => [name, packages[`node_modules/${name}`].version]));
}

/** A new application, taken through the steps that docs/installation.md gives a user. */
export class App {
  constructor(folder, { major, ngModules, flags }) {
    this.folder = folder;
    this.major = major;
    this.hasSignalForms = Number(major) >= 21;
    this.flags = flags;
    this.providersFile = ngModules ? 'src/app/app-module.ts' : 'src/app/app.config.ts';
    this.routesFile = ngModules ? 'src/app/app-routing-module.ts' : 'src/app/app.routes.ts';
    this.output = join(folder, 'dist/app/browser');
  }

  /** The app's own programs come first on the PATH, its Node included if it pins one. */
  run(command) {
    const PATH = join(this.folder, 'node_modules/.bin') + delimiter + process.env.PATH;
    const { status, stdout, stderr } = spawnSync(command, {
      cwd: this.folder,
      shell: true,
      encoding: 'utf8',
      timeout: 600_000,
      env: {
        ...process.env,
        PATH,
        CI: 'true',
        NG_CLI_ANALYTICS: 'false',
        NG_DISABLE_VERSION_CHECK: 'true',
      },
    });
    if (status !== 0) throw new Error(`Failed: ${command}\n${stdout}${stderr}`);
    return stdout + stderr;
  }

  read(file) {
    return readFileSync(join(this.folder, file), 'utf8');
  }

  write(file, text) {
    writeFileSync(join(this.folder, file), text);
  }

  copy(from, to) {
    cpSync(join(here, from), join(this.folder, to), { recursive: true });
  }

  replace(file, old, text, imports) {
    assert.ok(this.read(file).includes(old), `${file} lacks ${old}`);
    this.write(file, `${imports}\n${this.read(file).replace(old, text)}`);
  }

  versionOf(name) {
    return JSON.parse(this.read(`node_modules/${name}/package.json`)).version;
  }

  create() {
    mkdirSync(this.folder);
    this.copy(`angular-${this.major}`, '.');
    this.run('npm ci --include=dev --prefer-offline --no-audit --no-fund');
    const pinned = JSON.parse(this.read('package.json'));
    rmSync(join(this.folder, 'package.json'));
    this.run(`ng new app --directory . --defaults --ssr --skip-install --skip-git ${this.flags}`);
    this.write('package.json', JSON.stringify({ ...pinned, overrides: lockedDependencies() }));

    // Prerendering renders on the server with no server to run.
    const workspace = JSON.parse(this.read('angular.json'));
    const { options } = workspace.projects.app.architect.build;
    options.outputMode = 'static';
    delete options.ssr;
    this.write('angular.json', JSON.stringify(workspace));
    rmSync(join(this.folder, 'src/server.ts'));
  }

  install(source) {
    this.run(`npm install "${source}" --include=dev --prefer-offline --no-audit --no-fund`);
  }

  addAndGenerate() {
    this.run('ng add ngx-ioc-state --skip-confirmation');
    const once = this.read(this.providersFile);
    this.run('ng add ngx-ioc-state --skip-confirmation');
    assert.equal(this.read(this.providersFile), once, 'A second ng add changed the app');

    const variants = [[], ['persist'], ['query']].flatMap((kind) =>
      [[], ['plain'], ['scoped'], ['plain', 'scoped']].map((shape) => [...shape, ...kind]),
    );
    for (const variant of variants) {
      const name = ['cart', ...variant].join('-');
      const flags = variant.map((flag) => `--${flag}`).join(' ');
      this.run(`ng generate ngx-ioc-state:state generated/${name} ${flags}`);
    }
  }

  addShop() {
    this.copy('shop', 'src/app/shop');
    if (!this.hasSignalForms) rmSync(join(this.folder, 'src/app/shop/signal-forms.spec.ts'));
    this.write('src/app/app.html', '<router-outlet />');
    rmSync(join(this.folder, 'src/app/app.spec.ts'));
    this.replace(
      this.routesFile,
      '= []',
      "= [{ path: '', component: Shop }]",
      "import { Shop } from './shop/shop';",
    );
    this.replace(
      this.providersFile,
      'provideIocState({',
      'shopProviders, provideIocState({',
      "import { shopProviders } from './shop/providers';",
    );
  }

  build() {
    this.run('ng build');
    const marker = '__REDUX_DEVTOOLS_EXTENSION__';
    assert.ok(
      this.read(
        'node_modules/ngx-ioc-state/dist/ngx-ioc-state/fesm2022/ngx-ioc-state-devtools.mjs',
      ).includes(marker),
    );
    for (const file of readdirSync(this.output).filter((name) => name.endsWith('.js'))) {
      const code = readFileSync(join(this.output, file), 'utf8');
      assert.ok(!code.includes(marker), `devtools() is in the production bundle ${file}`);
    }
  }

  test(runner) {
    if (runner === 'Jest') this.copy('jest', '.');
    const output = this.run(runner === 'Jest' ? 'jest' : 'ng test --watch=false');
    const passed = /Tests:?\s+(\d+) passed/.exec(stripVTControlCharacters(output))?.[1];
    // The generated specs have 28, and the rest are the shop's.
    assert.equal(Number(passed), this.hasSignalForms ? 45 : 43, output);
  }
}
