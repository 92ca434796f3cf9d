import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { deriveId } from '@trimtab/events';
import { migrate } from '@trimtab/warehouse';
import { openEmbeddedWarehouse } from '@trimtab/warehouse/embedded';
import { expect, onTestFinished, test } from 'vitest';
import { readWorkflow } from './read-workflow.ts';

const MIGRATIONS = fileURLToPath(new URL('../../../../schemas/clickhouse', import.meta.url));
const WORKFLOWS = 12;

test('a workflow reads the same from its updates as through the views', async () => {
  const path = mkdtempSync(join(tmpdir(), 'trimtab-workflow-'));
  const warehouse = await openEmbeddedWarehouse({ path });
  onTestFinished(async () => {
    await warehouse.close();
    rmSync(path, { recursive: true });
  });
  await migrate(warehouse, MIGRATIONS);

  // Few moments, sessions and traces, so that they often coincide.
  const rows = Array.from({ length: 400 }, (_, at) => {
    const pick = (name, choices) =>
      choices[Number.parseInt(deriveId(at, name).slice(0, 6), 16) % choices.length];
    const isUpdate = at % 5 === 0;
    const slug = `w${(at / 5) % WORKFLOWS}`;
    const status =
      slug === 'w0'
        ? ''
        : pick('status', ['', 'drafting', 'reviewing', 'implementing', 'complete', 'complete']);
    return {
      project: 'default',
      session_id: pick('session', ['a', 'b', "c'"]),
      event_index: at + 1,
      event_id: `e${at}`,
      type: isUpdate ? 'workflow_updated' : pick('type', ['llm_called', 'llm_called', 'tool_invoked']),
      timestamp: pick('time', [1, 2, 3, 4]) * 1e15,
      trace_id: slug === 'w1' ? '' : pick('trace', ['', 't1', 't2', 't3', 't4', 't5', 't6']),
      capability: pick('capability', ['', 'fast', 'fast', 'planning', 'reviewing', 'coding', 'writing']),
      prompt_tokens: at,
      context_budget: pick('budget', [0, 1000]),
      cost_usd: pick('cost', [null, 0.25]),
      fields: JSON.stringify({ slug, status }),
    };
  });
  await warehouse.insert('stored_events', rows);
  await warehouse.insert('stored_events', rows.slice(0, 100));

  const phases = new Set();
  for (let n = 0; n < WORKFLOWS; n++) {
    const direct = await readWorkflow(warehouse, 'default', `w${n}`);
    expect(direct).toEqual(await readWorkflow(warehouse, 'default', `w${n}`, 0));
    for (const { phase, capability } of direct.groups) if (capability === 'fast') phases.add(phase);
  }
  expect([...phases].sort()).toEqual(['execution', 'planning', 'review']);
});
