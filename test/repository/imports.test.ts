import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../rig/index.ts';

const LIBS = readdirSync(join(ROOT, 'libs')).filter((name) => name !== 'sdk-python');
const SERVICES = readdirSync(join(ROOT, 'services'));
const IMPORT = /(?:^(?:import|export)\b[^;'"]*?\bfrom |^import |\bimport\()'([^']+)'/gm;

const manifestOf = (folder) => JSON.parse(readFileSync(join(ROOT, folder, 'package.json'), 'utf8'));

/** A library imports only those of a lower layer. The SDK is packed apart, with what it needs bundled into it. */
const LAYERS = [
  ['events'],
  ['mask', 'pricing'],
  ['observers', 'formats', 'log', 'state', 'warehouse'],
  ['history', 'memory'],
  ['sdk'],
];
const WORKERS = SERVICES.filter((name) => !['server', 'hook', 'cli', 'web'].includes(name));
const HOLDS_SQL = ['libs/history', 'libs/memory', 'libs/warehouse'];
/** It reads another program's database, as a file format. */
const READS_SQLITE = join(ROOT, 'libs/formats/src/input/opencode-database.ts');
const SQL = /[`']\s*\(?(SELECT|INSERT INTO|ALTER TABLE) |\bwarehouse\.(query|insert|command)\b/;

/** The workspace packages that each one may import. */
function allowedFor(name) {
  if (name === 'cli') return [...LIBS, 'server', 'hook'];
  if (name === 'server') return [...LIBS, ...WORKERS];
  if (SERVICES.includes(name)) return LIBS;
  return LAYERS.slice(
    0,
    LAYERS.findIndex((layer) => layer.includes(name)),
  ).flat();
}

/** One circle of imports for each import that closes one. An import of types alone counts. */
function circlesIn(sources) {
  const [circles, finished] = [[], new Set()];
  function visit(file, path) {
    if (path.includes(file)) return void circles.push([...path.slice(path.indexOf(file)), file]);
    if (finished.has(file)) return;
    for (const [, specifier] of sources.get(file)?.matchAll(IMPORT) ?? [])
      if (specifier.startsWith('.')) visit(join(dirname(file), specifier), [...path, file]);
    finished.add(file);
  }
  for (const file of sources.keys()) visit(file, []);
  return circles.map((circle) => circle.map((file) => relative(ROOT, file)).join(' → '));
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

function sourcesOf(folder) {
  const files = readdirSync(join(ROOT, folder, 'src'), { recursive: true })
    .filter((file) => /\.tsx?$/.test(file) && !/\.(test|contract|fixture)\.tsx?$|fixtures/.test(file))
    .map((file) => join(ROOT, folder, 'src', file));
  expect(files.length).toBeGreaterThan(0);
  return new Map(files.map((file) => [file, readFileSync(file, 'utf8')]));
}

test('every library has a layer', () => expect(LAYERS.flat().sort()).toEqual(LIBS));

test.each(FOLDERS)('imports in %s point one way, and make no circle', (folder) => {
  const sources = sourcesOf(folder);
  const found = [...sources].flatMap(([file, source]) =>
    violations(folder, file, source).map((specifier) => `${relative(ROOT, file)}: ${specifier}`),
  );
  expect([...found, ...circlesIn(sources)]).toEqual([]);
});

test("the warehouse's SQL is in history, memory and warehouse alone", () => {
  const holdsSql = (folder) =>
    [...sourcesOf(folder)].some(([file, source]) => file !== READS_SQLITE && SQL.test(source));
  expect(FOLDERS.filter(holdsSql)).toEqual(HOLDS_SQL);
});

test('the check would find a circle', () => {
  const sources = {
    a: "import type { B } from './b';",
    b: "await import('./c');",
    c: "export * from './a';",
  };
  expect(
    circlesIn(new Map(Object.entries(sources).map(([name, source]) => [join(ROOT, name), source]))),
  ).toEqual(['a → b → c → a']);
});

test.each([
  ['libs/state', "import type {\n  Log,\n} from '@trimtab/log';"],
  ['services/api', "const sink = await import('@trimtab/sink');"],
  ['services/api', "export * from '../../sink/src/index.ts';"],
  ['libs/events', "import { maskJson } from '@trimtab/mask';"],
  ['services/cli', "import { startSink } from '@trimtab/sink';"],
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
