import { isJsonObject, type JsonObject, parseTime } from '@trimtab/events';
import { contentId, type Output } from '../output.ts';
import * as pick from '../pick.ts';
import { anthropicUsage, inclusive, priceDetails, type Usage } from '../usage.ts';
import { releasedSourceOf, type Source, sourceOf, statedSourceOf } from './atif-sources.ts';
import type { Format } from './format.ts';
import { ReleasedIds } from './released-ids.ts';
import { type Identity, type Result, Transcript } from './transcript.ts';

export const MAX_DEPTH = 32;

const callIdOf = (call: JsonObject) => pick.id(call.tool_call_id ?? call.id);

function usageOf(metrics: JsonObject, prefix = ''): Usage {
  const extra = pick.object(metrics.extra);
  // Harbor's converter for Claude Code copies the rest of Anthropic's usage here.
  const { cache_write_1h_tokens, service_tier, inference_geo, web_search_requests } = anthropicUsage(extra);
  const details = { cache_write_1h_tokens, web_search_requests, ...extra, service_tier, inference_geo };
  return inclusive({
    ...priceDetails(details),
    prompt_tokens: pick.count(metrics[`${prefix}prompt_tokens`]),
    completion_tokens: pick.count(metrics[`${prefix}completion_tokens`]),
    cached_tokens: pick.count(metrics[`${prefix}cached_tokens`]),
    cache_write_tokens: pick.count(extra.cache_creation_input_tokens),
    reasoning_tokens: pick.count(extra.reasoning_tokens),
    cost_usd: pick.amount(metrics[`${prefix}cost_usd`]),
  });
}

/** Some converters write an observation as one result, and name its call only in the step's message. */
function resultsOf(step: JsonObject): JsonObject[] {
  const observation = pick.object(step.observation);
  if (observation.content === undefined) return pick.objects(observation.results);
  return [{ source_call_id: /^Tool result for (\S+)$/.exec(pick.text(step.message))?.[1], ...observation }];
}

function resultOf(results: readonly JsonObject[]): Result {
  const notes = results.flatMap((result) => [result, pick.object(result.extra), pick.object(result.result)]);
  return {
    output: results.map((result) => pick.text(result.content)).join('\n'),
    success: !notes.some((note) => note.is_error === true || note.success === false),
    duration_ms: pick.amount(pick.object(results[0]?.extra).duration_ms),
  };
}

/** Items by a key, each list latest first, so that `pop` takes the earliest. */
function stacksBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Map<unknown, Item[]> {
  const stacks = new Map<unknown, Item[]>();
  for (const item of items.toReversed()) {
    const stack = stacks.get(keyOf(item)) ?? [];
    stack.push(item);
    stacks.set(keyOf(item), stack);
  }
  return stacks;
}

class TrajectoryReader {
  readonly #output: Output;
  readonly #document: JsonObject;
  readonly #transcript: Transcript;
  readonly #steps: JsonObject[];
  /** Embedded sub-agents that have not been read yet. */
  readonly #children: Set<JsonObject>;
  readonly #childrenBy: Record<'trajectory_id' | 'session_id', Map<unknown, JsonObject[]>>;
  /** How many embedded sub-agents state each session id. */
  readonly #sessionCounts = new Map<unknown, number>();
  /** Results that stand in another step than their call, by call id. Each answers one call. */
  readonly #strays: Map<unknown, JsonObject[]>;

  readonly #sourceOf: (step: JsonObject) => Source;

  /** With `released`, it reads as release 0.1.0 did, and only to give that the ids. */
  constructor(output: Output, document: JsonObject, identity: Identity, released?: ReleasedIds) {
    const agent = pick.object(document.agent);
    this.#output = output;
    this.#document = document;
    this.#sourceOf = released ? releasedSourceOf : sourceOf;
    this.#transcript =
      released?.transcript ?? new Transcript(output, { ...identity, agent_id: pick.id(agent.name) });
    this.#transcript.model = pick.string(agent.model_name ?? agent.model);
    // Copied steps are another trajectory's, and are counted there.
    this.#steps = pick.objects(document.steps).filter((step) => step.is_copied_context !== true);
    const children = pick.objects(document.subagent_trajectories);
    this.#children = new Set(children);
    this.#childrenBy = {
      trajectory_id: stacksBy(children, (child) => pick.id(child.trajectory_id)),
      session_id: stacksBy(children, (child) => pick.id(child.session_id)),
    };
    for (const [id, { length }] of this.#childrenBy.session_id) this.#sessionCounts.set(id, length);
    const calls = new Set(this.#steps.flatMap((step) => pick.objects(step.tool_calls).map(callIdOf)));
    calls.delete(undefined);
    const answeredId = (result: JsonObject) => pick.id(result.source_call_id);
    const apart = this.#steps.filter((step) => !step.tool_calls).flatMap(resultsOf);
    this.#strays = stacksBy(
      apart.filter((result) => calls.has(answeredId(result))),
      answeredId,
    );
  }

  read(): void {
    const transcript = this.#transcript;
    const extra = pick.object(this.#document.extra);
    const released = this.#releasedReader();
    this.#output.coverage.addRecords(this.#steps.length);
    transcript.time = parseTime(this.#steps[0]?.timestamp);
    if (pick.string(extra.task)) transcript.start(pick.string(extra.task));
    for (const step of this.#steps) {
      if (!statedSourceOf(step)) this.#output.unknown(step.source);
      if (released) transcript.released?.step(() => released.#step(step));
      this.#step(step);
    }
    if (released) transcript.released?.step(() => released.#end());
    this.#end();
  }

  #releasedReader(): TrajectoryReader | undefined {
    if (this.#steps.every((step) => sourceOf(step) === releasedSourceOf(step))) return undefined;
    const { identity } = this.#transcript;
    const ids = new ReleasedIds(this.#output, identity);
    ids.countedTotal = this.#document.final_metrics != null;
    this.#transcript.released = ids;
    return new TrajectoryReader(this.#output.scratch, this.#document, identity, ids);
  }

  #end(): void {
    const transcript = this.#transcript;
    const extra = pick.object(this.#document.extra);
    const hasChildren = this.#steps.flatMap(resultsOf).some((result) => result.subagent_trajectory_ref);
    const totals = pick.object(this.#document.final_metrics);
    // The totals may include sub-agents, which have counts of their own.
    if (transcript.tokens === 0 && !hasChildren && this.#children.size === 0)
      transcript.countRest(usageOf(totals, 'total_'));
    for (const child of this.#children) this.#child(child, child);
    if (typeof extra.success !== 'boolean') transcript.close();
    else {
      transcript.end({
        status: extra.success ? 'completed' : extra.status === 'cancelled' ? 'cancelled' : 'failed',
        stop_reason: pick.string(extra.stop_reason),
        answer: pick.string(extra.answer),
      });
    }
  }

  #step(step: JsonObject): void {
    const transcript = this.#transcript;
    const all = resultsOf(step);
    const results = all.filter(
      (result) => step.tool_calls || !this.#strays.has(pick.id(result.source_call_id)),
    );
    transcript.time = parseTime(step.timestamp);
    const source = this.#sourceOf(step);
    if (source === 'agent') {
      transcript.beginReply();
      transcript.think(pick.text(step.reasoning_content));
      transcript.say('assistant', pick.text(step.message));
      transcript.count({ ...usageOf(pick.object(step.metrics)), model: pick.string(step.model_name) });
    } else if (results.length === all.length) {
      transcript.say(source, pick.text(step.message));
    }
    for (const reference of all.flatMap((result) => pick.objects(result.subagent_trajectory_ref))) {
      this.#child(reference, this.#unreadChild(reference));
    }
    this.#calls(pick.objects(step.tool_calls), results);
  }

  #unreadChild(reference: JsonObject): JsonObject | undefined {
    const key = reference.trajectory_id ? 'trajectory_id' : 'session_id';
    const candidates = this.#childrenBy[key].get(pick.id(reference[key])) ?? [];
    let child = candidates.pop();
    while (child && !this.#children.has(child)) child = candidates.pop();
    return child;
  }

  #calls(calls: readonly JsonObject[], results: readonly JsonObject[]): void {
    const transcript = this.#transcript;
    const byId = new Map(calls.map((call) => [callIdOf(call), [] as JsonObject[]]));
    byId.delete(undefined);
    const loose: JsonObject[] = [];
    for (const result of results) {
      const own = byId.get(pick.id(result.source_call_id));
      if (own || result.content != null) (own ?? loose).push(result);
    }
    const paired = calls.map((call) => {
      const call_id = callIdOf(call);
      const own = byId.get(call_id)?.splice(0) ?? [];
      const stray = own.length === 0 ? this.#strays.get(call_id)?.pop() : undefined;
      return { call, call_id, own: stray ? [stray] : own };
    });
    // Results without an id go by order. One screen of output for several commands belongs to the last.
    const waiting = paired.filter(({ own }) => own.length === 0);
    const answered = waiting.slice(Math.max(0, waiting.length - loose.length));
    for (const [at, { own }] of answered.entries()) own.push(loose[at] as JsonObject);
    for (const { call, call_id, own } of paired) {
      const name = pick.string(call.function_name ?? call.name);
      const extra = pick.object(call.extra);
      const params = 'params' in extra ? extra.params : pick.unpacked(call.arguments);
      if (extra.unanswered === true) transcript.call({ call_id, name, params });
      else transcript.invoke({ call_id, name, params }, resultOf(own));
    }
    for (const result of loose.slice(answered.length)) transcript.say('system', pick.text(result.content));
  }

  #child(reference: JsonObject, embedded: JsonObject | undefined): void {
    const { session_id: parent_session_id, depth = 0 } = this.#transcript.identity;
    const source = embedded ?? reference;
    const stated = pick.id(source.session_id);
    // From version 1.7 a session_id names the run, so a child may share it with its parent and siblings.
    const siblings = (this.#sessionCounts.get(stated) ?? 0) - (embedded ? 1 : 0);
    const shared = siblings > 0 || this.#document.session_id === stated;
    const name = () => pick.id(source.trajectory_id ?? source.trajectory_path) ?? contentId(source);
    const session_id = stated && !shared ? stated : (pick.id(`${parent_session_id}:${name()}`) as string);
    const task = pick.string(pick.object(reference.extra).task);
    this.#transcript.start();
    this.#transcript.add({ type: 'child_spawned', child_session_id: session_id, task });
    if (!embedded) return;
    this.#children.delete(embedded);
    if (this.#sourceOf === releasedSourceOf) return;
    if (depth >= MAX_DEPTH) this.#output.skip(`sub-agents nested deeper than ${MAX_DEPTH} levels`);
    else
      new TrajectoryReader(this.#output, embedded, {
        session_id,
        parent_session_id,
        depth: depth + 1,
      }).read();
  }
}

function recognises(value: JsonObject): boolean {
  const versioned = pick.string(value.schema_version)?.startsWith('ATIF') || isJsonObject(value.agent);
  return Array.isArray(value.steps) && versioned === true;
}

export const atif: Format = {
  name: 'atif',
  title: 'ATIF',
  recognises,
  open: (output) => ({
    read({ value }) {
      if (!recognises(value)) return output.skip('not an ATIF trajectory');
      const parent_session_id = pick.id(pick.object(pick.object(value.agent).extra).parent_session_id);
      const stated = pick.id(value.session_id);
      const own = stated === parent_session_id ? undefined : stated;
      const session_id = own ?? pick.id(value.trajectory_id) ?? `atif-${contentId(value.steps)}`;
      const depth = parent_session_id ? 1 : undefined;
      new TrajectoryReader(output, value, { session_id, parent_session_id, depth }).read();
    },
  }),
};
