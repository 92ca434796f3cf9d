import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findAgentFolders } from './agent-folders.ts';
import { findFiles } from './find.ts';

const SESSIONS = [
  '.claude/projects/shop/s/subagents/agent-1.jsonl',
  'codex-home/sessions/2026/01/05/rollout-1.jsonl.zst',
  '.gemini/tmp/shop/chats/session-1.json',
  '.qwen/projects/shop/chats/1.jsonl',
  '.copilot/session-state/1/events.jsonl',
  '.local/share/opencode/opencode.db',
  '.config/Code/User/globalStorage/saoudrizwan.claude-dev/tasks/1/api_conversation_history.json',
];
const OTHERS = [
  '.claude/projects/shop/s/tool-results/1.txt',
  '.gemini/tmp/shop/logs.json',
  '.local/share/opencode/auth.json',
  '.local/share/opencode/opencode.db-wal',
];

function homeWith(paths) {
  const home = mkdtempSync(join(tmpdir(), 'trimtab-home-'));
  onTestFinished(() => rmSync(home, { recursive: true }));
  for (const path of paths) {
    mkdirSync(dirname(join(home, path)), { recursive: true });
    writeFileSync(join(home, path), '');
  }
  return home;
}

test("each agent's sessions are found, and nothing else in its folder", async () => {
  const home = homeWith([...SESSIONS, ...OTHERS]);
  const files = await findFiles(findAgentFolders({ CODEX_HOME: join(home, 'codex-home') }, home, 'linux'));
  expect(files.map(({ name }) => relative(home, name))).toEqual(SESSIONS);
});

test('a database has changed when its log has', async () => {
  const home = homeWith(['a.db', 'a.db-wal']);
  const [database, ...others] = await findFiles([{ path: home }]);
  const before = await database.version();
  writeFileSync(join(home, 'a.db-wal'), 'a page');
  expect(await database.version()).not.toBe(before);
  expect(others).toEqual([]);
});
