import { appendFileSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A made-up token, which the story prints and the kept payloads hold only as a placeholder. */
export const SECRET = `ghp_${'0123456789abcdefGH'.repeat(2)}`;

/** What keep-payloads.ts kept of a real agent, moved into this home. */
export function keptPayloads(agent: string, home: string) {
  const [{ usages }, ...steps] = readFileSync(join(import.meta.dirname, 'fixtures', `${agent}.jsonl`), 'utf8')
    .replaceAll('{HOME}', home)
    .replaceAll('{SECRET}', SECRET)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

  /** Gives each input of the hook, once the agent's files are as they then were. */
  function* inputs() {
    for (const { input, file, records } of steps) {
      if (input) yield input;
      else {
        mkdirSync(dirname(file), { recursive: true });
        appendFileSync(file, records.map((record: object) => `${JSON.stringify(record)}\n`).join(''));
      }
    }
  }
  return { usages, inputs: inputs() };
}
