import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../rig/index.ts';

const LIBS = readdirSync(join(ROOT, 'libs'));
const SERVICES = readdirSync(join(ROOT, 'services'));
const IMPORT = /(?:^(?:import|export)\b[^;'"]*?\bfrom |^import |\bimport\()'([^']+)'/gm;

const manifestOf = (folder) => JSON.parse(readFileSync(join(ROOT, folder, 'package.json'), 'utf8'));

/** The workspace packages that each one may import. */
function allowedFor(name) {
  if (name === 'events') return [];
  if (name === 'cli') return [...LIBS, ...SERVICES];
  // The SDK is published apart, with these bundled into it.
  if (name === 'sdk') return ['events', 'observers', 'formats', 'log'];
  return LIBS.includes(name) ? ['events'] : LIBS;
}

function violations(folder, file, source) {
  const name = folder.split('/')[1];
  return [...source.matchAll(IMPORT)].flatMap(([, specifier]) => {
    if (specifier.startsWith('.')) {
      return resolve(dirname(file), specifier).startsWith(join(ROOT, folder) + sep) ? [] : [specifier];
    }
    const [, imported] = /^@trimtab\/([^/]+)/.exec(specifier) ?? [];
    if (imported) return imported === name || allowedFor(name).includes(imported) ? [] : [specifier];
    // The fold is pure, so it has no use for Node's modules or anyone else's.
    return name === 'observers' ? [specifier] : [];
  });
}

const FOLDERS = [...LIBS.map((name) => `libs/${name}`), ...SERVICES.map((name) => `services/${name}`)];

test.each(FOLDERS)('imports in %s point one way', (folder) => {
  const files = readdirSync(join(ROOT, folder, 'src'), { recursive: true })
    .filter((file) => /\.tsx?$/.test(file) && !/\.(test|contract|fixture)\.tsx?$|fixtures/.test(file))
    .map((file) => join(ROOT, folder, 'src', file));
  expect(files.length).toBeGreaterThan(0);
  const found = files.flatMap((file) =>
    violations(folder, file, readFileSync(file, 'utf8')).map(
      (specifier) => `${relative(ROOT, file)}: ${specifier}`,
    ),
  );
  expect(found).toEqual([]);
});

test.each([
  ['libs/state', "import type {\n  Log,\n} from '@trimtab/log';"],
  ['services/api', "const sink = await import('@trimtab/sink');"],
  ['services/api', "export * from '../../sink/src/index.ts';"],
  ['libs/observers', "import 'node:fs';"],
])('the check would refuse, in %s: %s', (folder, source) => {
  expect(violations(folder, join(ROOT, folder, 'src', 'file.ts'), source)).toHaveLength(1);
});

test('what the published package installs has the version that the workspace tests', () => {
  const { dependencies } = manifestOf('.');
  for (const folder of FOLDERS) {
    for (const [name, range] of Object.entries(manifestOf(folder).dependencies ?? {})) {
      expect(dependencies[name] ?? range, `${name} in ${folder}`).toBe(range);
    }
  }
});
