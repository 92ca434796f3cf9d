import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { maskCredentials, maskJson } from './index.ts';

const FOLDER = fileURLToPath(new URL('../../../../shared/corpus/events/', import.meta.url));

test.skipIf(!existsSync(FOLDER))('real runs, which are mostly code, are left nearly alone', () => {
  const counts = { events: 0, changed: 0 };
  for (const name of ['swe', 'repair', 'tau', 'intercode']) {
    const text = execFileSync('xz', ['-dc', `${FOLDER}${name}.jsonl.xz`], {
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    for (const line of text.split('\n').filter(Boolean)) {
      const event = JSON.parse(line);
      counts.events++;
      if (maskJson(event, maskCredentials) !== event) counts.changed++;
    }
  }
  console.info(counts);
  expect(counts.changed).toBeGreaterThan(0);
  expect(counts.changed / counts.events).toBeLessThan(0.003);
});
