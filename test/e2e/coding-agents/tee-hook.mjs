// Stands in for the trimtab command in keep-payloads.ts. It notes each input, and how long the agent's files then were.
import { spawnSync } from 'node:child_process';
import { appendFileSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const input = readFileSync(0, 'utf8');
const trimtab = fileURLToPath(new URL('../../../dist/trimtab.js', import.meta.url));
spawnSync(process.execPath, [trimtab, ...process.argv.slice(2)], {
  input,
  stdio: ['pipe', 'inherit', 'inherit'],
});

const { HOME } = process.env;
const folders = [
  '.claude/projects',
  '.codex/sessions',
  '.gemini/tmp',
  '.qwen/projects',
  '.copilot/session-state',
];
const sizes = folders
  .filter((folder) => statSync(join(HOME, folder), { throwIfNoEntry: false }))
  .flatMap((folder) =>
    readdirSync(join(HOME, folder), { recursive: true }).map((name) => join(HOME, folder, name)),
  )
  .filter((file) => file.endsWith('.jsonl'))
  .map((file) => [file, statSync(file).size]);
appendFileSync(join(HOME, 'firings'), `${JSON.stringify({ input: JSON.parse(input), sizes })}\n`);
