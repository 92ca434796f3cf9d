import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../rig/index.ts';
import { BIN, parseLines, trimtab } from './harness.ts';

const DETECTION = join(ROOT, '..', 'shared', 'detection');
const EXAMPLE = join(ROOT, 'examples', 'observer');
const manual = readFileSync(join(ROOT, 'docs', 'observers.md'), 'utf8');

async function judge(script, ...args) {
  const command = [...args, '--', process.execPath, BIN, 'observe', '--json'];
  return (await promisify(execFile)(join(DETECTION, script), command)).stdout;
}

test('the documented observer loads from trimtab.yaml and runs', async () => {
  const { stdout, stderr } = await trimtab([
    'observe',
    '--json',
    '--config',
    join(EXAMPLE, 'trimtab.yaml'),
    join(EXAMPLE, 'run.jsonl'),
  ]);
  expect(stderr).toBe('');
  expect(parseLines(stdout)).toMatchObject([
    {
      observer_name: 'UntestedChanges',
      severity: 'caution',
      call_index: 3,
      observations: [{ call_indexes: [1, 2, 3] }],
    },
  ]);
  expect(manual).toContain(readFileSync(join(EXAMPLE, 'trimtab.yaml'), 'utf8'));
  expect(manual).toContain(readFileSync(join(EXAMPLE, 'untested-changes.mjs'), 'utf8'));
});

describe.skipIf(!existsSync(DETECTION))('on the recorded runs', () => {
  test('every case is right', async () => {
    expect(await judge('check-cases')).toMatch(/^(\d+) of \1 cases right$/m);
  });

  test('each family meets its target, with the figures that the manual gives', async () => {
    const scores = JSON.parse(await judge('score', '--json'));
    const rows = manual.replace(/ +/g, ' ');
    const percent = (share) => `${(share * 100).toFixed(1)}%`;
    for (const [family, caught, falseAlarms] of [
      ['intercode', 0.866, 0.02],
      ['repair', 0.35, 0.05],
      ['swe', 0.06, 0.03],
      ['tau', 0.057, 0.02],
    ]) {
      const { failed_runs, successful_runs, detectors } = scores[family];
      expect(detectors.product.caught).toBeGreaterThanOrEqual(caught);
      expect(detectors.product.false_alarms).toBeLessThanOrEqual(falseAlarms);
      const cells = [
        failed_runs,
        successful_runs,
        percent(detectors.product.caught),
        percent(detectors.product.false_alarms),
      ];
      expect(rows).toContain(`| ${family} | ${cells.join(' | ')} |`);
    }
  });
});
