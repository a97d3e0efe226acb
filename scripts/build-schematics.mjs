// Adds the schematics and the lint rules to the built library. Both load as CommonJS, which in a
// package of ES modules takes the .cjs ending.
import { buildSync } from 'esbuild';
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LIBRARY } from './entry-points.mjs';
import { bundlePlugin } from './eslint-plugin.mjs';

const from = join(LIBRARY, 'schematics');
const to = 'dist/ngx-ioc-state/schematics';
const collection = JSON.parse(readFileSync(join(from, 'collection.json'), 'utf8'));

for (const schematic of Object.values(collection.schematics)) {
  const [file, name] = schematic.factory.split('#');
  buildSync({
    entryPoints: [join(from, `${file}.ts`)],
    outfile: join(to, `${file}.cjs`),
    bundle: true,
    packages: 'external',
    platform: 'node',
  });
  copyFileSync(join(from, schematic.schema), join(to, schematic.schema));
  schematic.factory = `${file}.cjs#${name}`;
}
writeFileSync(join(to, 'collection.json'), `${JSON.stringify(collection, null, 2)}\n`);

const lint = 'dist/ngx-ioc-state/eslint';
mkdirSync(lint, { recursive: true });
writeFileSync(join(lint, 'index.cjs'), bundlePlugin());
copyFileSync(join(LIBRARY, 'eslint/types.d.cts'), join(lint, 'index.d.cts'));
