import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { BIN, startTrimtab } from './processes.ts';
import { median, perSecond, type Row, times } from './rows.ts';
import { inScratchFolder } from './scratch.ts';
import { runs } from './workload.ts';

const ROUNDS = 3;

const run = (bin: string, ...args: string[]) =>
  promisify(execFile)(process.execPath, [bin, ...args], { maxBuffer: 2 ** 30 });

/** `trimtab replay` over a local server, beside the same fold over a file, and beside the build in BENCH_RELEASE. */
export function measureReplay(): Promise<Row[]> {
  return inScratchFolder(async (folder) => {
    const lines = runs().flat();
    const file = join(folder, 'runs.jsonl');
    writeFileSync(file, lines.join('\n'));
    // The curator would take a core for minutes after the import.
    const settings = join(folder, 'trimtab.yaml');
    writeFileSync(
      settings,
      'capture: { enabled: false }\nembeddings: { provider: none }\nlessons: { enabled: false }\n',
    );
    const server = await startTrimtab(['up'], { TRIMTAB_CONFIG: settings });
    try {
      await run(BIN, 'import', file, '--url', server.url);
      const replay = ['replay', '--json', '--url', server.url];
      const release = process.env.BENCH_RELEASE;
      const sides = [
        { name: 'replay', bin: BIN, args: replay },
        { name: '`observe` on a file', bin: BIN, args: ['observe', '--json', file] },
        ...(release ? [{ name: "the release's replay", bin: resolve(release), args: replay }] : []),
      ].map((side) => ({ ...side, rates: [] as number[] }));
      for (let round = 0; round < ROUNDS; round++) {
        // A release that reads a session at a time takes minutes, so it runs once.
        for (const { bin, args, rates } of round === 1 ? sides : sides.slice(0, 2)) {
          const start = performance.now();
          await run(bin, ...args);
          rates.push((1000 * lines.length) / (performance.now() - start));
        }
      }
      const ours = median(sides[0]?.rates ?? []);
      return sides.slice(1).map(({ name, rates }) => ({
        measure: 'Events replayed from a local server',
        ours: perSecond(ours),
        baseline: `${name}: ${perSecond(median(rates))}`,
        result: times(ours / median(rates)),
        target: '',
      }));
    } finally {
      await server.stop();
    }
  });
}
