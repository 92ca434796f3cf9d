import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { python } from '../../../../test/rig/index.ts';
import { read, SAMPLES, written } from '../../../formats/test/samples.ts';
import { compareTrajectories, loadTrajectory, TRAJECTORY_EVENT_TYPES, TrajectoryLogger } from './index.ts';

const folder = mkdtempSync(join(tmpdir(), 'trimtab-'));
afterAll(() => rmSync(folder, { recursive: true }));

const linesIn = (path) =>
  readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

/** Runs a script with rlm-code's trajectory module as `rlm`. That module needs none of the package's dependencies. */
async function withOriginal(context, script, ...args) {
  const prelude = `
import importlib.util, json, sys
sys.path.append(importlib.util.find_spec("rlm_code").submodule_search_locations[0] + "/rlm")
import trajectory as rlm`;
  const interpreter = await python(context, ['--no-deps', 'rlm-code==0.1.13']);
  return execFileSync(interpreter, ['-c', `${prelude}\n${script}`, ...args], { encoding: 'utf8' });
}

test('every method writes the lines that rlm-code writes', async (context) => {
  const [ours, theirs] = [join(folder, 'new', 'ours.jsonl'), join(folder, 'theirs.jsonl')];
  const long = '🙂é'.repeat(600);
  {
    using log = new TrajectoryLogger(ours, { runId: 'r', metadata: { seed: 1 } });
    log.logRunStart('Task', { contextLength: 9 });
    log.logContextLoad('str', 9, long);
    log.logContextLoad('str', 0);
    log.logIterationStart(1);
    log.logIteration(2, 'why', 'code', 'out', { durationMs: 1.5, tokensUsed: 3 });
    log.logLlmCall([{ role: 'user' }], long, { tokensIn: 0, tokensOut: 2, durationMs: 4 });
    log.logChildSpawn('c', 'part', 1);
    log.pushDepth('c');
    log.logLlmCall('ask', 'reply', { isSubLlm: true });
    log.logError('oops');
    log.popDepth();
    log.popDepth();
    log.logChildResult('c', long, false);
    log.logEvent({ event_type: 'memory_compact', iteration: 7 });
    log.logFinal('42');
    log.logRunEnd(true, { answer: '42', totalTokens: 5, durationSeconds: 2 });
  }
  await withOriginal(
    context,
    `
long = "🙂é" * 600
with rlm.TrajectoryLogger(sys.argv[1], "r", {"seed": 1}) as log:
    log.log_run_start("Task", 9)
    log.log_context_load("str", 9, long)
    log.log_context_load("str", 0)
    log.log_iteration_start(1)
    log.log_iteration(2, "why", "code", "out", 1.5, 3)
    log.log_llm_call([{"role": "user"}], long, 0, 2, 4)
    log.log_child_spawn("c", "part", 1)
    log.push_depth("c")
    log.log_llm_call("ask", "reply", is_sub_llm=True)
    log.log_error("oops")
    log.pop_depth()
    log.pop_depth()
    log.log_child_result("c", long, False)
    log.log_event(rlm.TrajectoryEvent(rlm.TrajectoryEventType.MEMORY_COMPACT, iteration=7))
    log.log_final("42")
    log.log_run_end(True, "42", 5, 2)`,
    theirs,
  );
  const untimed = (path) => linesIn(path).map((line) => JSON.stringify({ ...line, timestamp: 0 }));
  expect(untimed(ours)).toEqual(untimed(theirs));
  expect(linesIn(ours)[0].timestamp).toBeCloseTo(linesIn(theirs)[0].timestamp, -4);
});

const text = fc.string({ unit: fc.constantFrom('a', ' ', '\n', '🙂', 'é'), maxLength: 100, size: 'max' });
const TEXT_KEYS = ['task', 'answer', 'reasoning', 'code', 'output', 'error', 'child_id'];
const anyLine = fc.record(
  {
    event_type: fc.constantFrom(...TRAJECTORY_EVENT_TYPES, 'novel'),
    run_id: fc.constantFrom('a', 'b'),
    iteration: fc.nat(3),
    depth: fc.nat(2),
    parent_id: fc.constantFrom('x', 'y'),
    data: fc.record(
      { success: fc.boolean(), ...Object.fromEntries(TEXT_KEYS.map((key) => [key, text])) },
      { requiredKeys: [] },
    ),
    tokens_in: fc.nat(999),
    tokens_out: fc.nat(999),
    duration_ms: fc.nat(40).map((quarters) => quarters / 4),
  },
  { requiredKeys: ['event_type', 'run_id'] },
);

test('summaries, trees, iterations and comparisons are those of rlm-code, also after a trip through events', async (context) => {
  const logs = fc.sample(fc.array(anyLine, { maxLength: 25, size: 'max' }), { seed: 20260105, numRuns: 60 });
  const paths = logs.map((lines, index) => {
    const path = join(folder, `${index}.jsonl`);
    const start = { event_type: 'run_start', run_id: 'a', data: { task: `Task\n${index}` } };
    writeFileSync(path, [start, ...lines].map((line) => `${JSON.stringify(line)}\n`).join('{broken\n'));
    return path;
  });
  const theirs = JSON.parse(
    await withOriginal(
      context,
      `
viewers = [rlm.load_trajectory(path) for path in sys.argv[1:]]
each = [[v.summary(), v.format_tree(), [len(group) for group in v.iterations()]] for v in viewers]
print(json.dumps({"each": each, "all": rlm.compare_trajectories(sys.argv[1:])}))`,
      ...paths,
    ),
  );
  const each = paths
    .map(loadTrajectory)
    .map((viewer) => [
      viewer.summary(),
      viewer.formatTree(),
      viewer.iterations().map((group) => group.length),
    ]);
  expect({ each, all: compareTrajectories(paths) }).toEqual(theirs);

  for (const [index, path] of paths.entries()) {
    writeFileSync(path, await written((await read(readFileSync(path))).events, 'events'));
    expect(loadTrajectory(path).summary()).toEqual(theirs.each[index][0]);
  }
});

test('rlm-code gives the logs that we convert to the summary that we give their sources', async (context) => {
  const [sources, paths] = [[], []];
  for (const [name, records] of Object.entries(SAMPLES)) {
    const path = join(folder, name);
    writeFileSync(path, JSON.stringify(records));
    sources.push(loadTrajectory(path).summary());
    writeFileSync(path, await written((await read(records)).events, 'jsonl-log'));
    paths.push(path);
  }
  const script = 'print(json.dumps([rlm.load_trajectory(path).summary() for path in sys.argv[1:]]))';
  expect(JSON.parse(await withOriginal(context, script, ...paths))).toEqual(sources);
});

test('a logger appends after a line that was cut off, comes back up through its parents, and refuses once closed', () => {
  const path = join(folder, 'cut.jsonl');
  appendFileSync(path, '{"event_type": "run_st');
  const log = new TrajectoryLogger(path);
  log.pushDepth('a');
  log.pushDepth('b');
  log.popDepth();
  log.logFinal('done');
  log.close();
  const viewer = loadTrajectory(path);
  expect(viewer.events()).toMatchObject([
    { run_id: expect.stringMatching(/^run_\d{13}$/), depth: 1, parent_id: 'a' },
  ]);
  expect(viewer.skipped).toEqual([{ line: 1, reason: 'not valid JSON' }]);
  expect(() => log.logFinal('late')).toThrow('is closed');
});

test('an empty log has no events, and a page has the assessments of the built-in observers', () => {
  const [path, page] = [join(folder, 'loop.jsonl'), join(folder, 'pages', 'loop.html')];
  using log = new TrajectoryLogger(path);
  expect(loadTrajectory(path).summary().total_events).toBe(0);
  for (let turn = 1; turn <= 6; turn++)
    log.logIteration(turn, 'Again', 'run()', 'Traceback (most recent call last):');
  loadTrajectory(path).exportHtml(page);
  expect(readFileSync(page, 'utf8')).toContain('<b>Stall</b>');
});

test('the example in docs/files.md prints what it says', async () => {
  const docs = readFileSync(new URL('../../../../docs/files.md', import.meta.url), 'utf8');
  const [, code, printed] = /```js\n(.*?) \/\/ (\d+)\n```/s.exec(docs);
  const script = join(folder, 'example.mjs');
  writeFileSync(script, code.replace('@trimtab/sdk', new URL('../index.ts', import.meta.url).href));
  const tsx = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;
  expect(
    execFileSync(process.execPath, ['--import', tsx, script], { cwd: folder, encoding: 'utf8', env: {} }),
  ).toBe(`${printed}\n`);
});
