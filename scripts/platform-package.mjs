// chdb keeps ClickHouse in one package for each platform. The lock file may lack this machine's, because pnpm
// leaves out an optional package that it cannot fetch while it locks. A frozen install then has no engine.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { installEnv, run } from './run.mjs';

export function chdbPackageFor(platform, arch) {
  return `@chdb/lib-${platform}-${arch}${platform === 'linux' ? '-gnu' : ''}`;
}

function readManifest(folder) {
  const path = join(folder, 'package.json');
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
}

const lacksGlibc = () =>
  process.platform === 'linux' && !process.report.getReport().header.glibcVersionRuntime;

/** The package appears whole or not at all. */
function download(spec, target) {
  mkdirSync(dirname(target), { recursive: true });
  const cwd = mkdtempSync(`${target}.partial-`);
  process.once('exit', () => rmSync(cwd, { recursive: true, force: true }));
  run('npm', ['pack', spec, '--loglevel=error', '--pack-destination', cwd], {
    cwd,
    env: installEnv(),
    onFailure: `Could not fetch ${spec}, which local mode needs. Check that your npm registry has it, and try again.`,
  });
  run('tar', ['-xzf', readdirSync(cwd)[0]], { cwd });
  rmSync(target, { recursive: true, force: true });
  renameSync(join(cwd, 'package'), target);
}

/** Adds the running platform's package to an installed project that lacks it, at the version that chdb names. */
export function addPlatformPackage(project) {
  const modules = join(project, 'node_modules');
  const chdb = realpathSync(join(modules, 'chdb'));
  const name = chdbPackageFor(process.platform, process.arch);
  const version = readManifest(chdb).optionalDependencies[name];
  if (
    version &&
    [dirname(chdb), modules].some((folder) => readManifest(join(folder, name))?.version === version)
  )
    return;
  if (!version || lacksGlibc()) {
    console.error(
      `Local mode and the demo cannot run on this system (${process.platform}-${process.arch}). ` +
        'They need macOS, or Linux with glibc, on x64 or arm64.',
    );
    return;
  }
  console.error(`Fetching ${name}@${version}, the ClickHouse engine for this machine.`);
  // At the top of node_modules, where every copy of chdb finds it.
  download(`${name}@${version}`, join(modules, name));
}
