import { deriveId, type Micros, sessionKey } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../limits.ts';
import type { Draft, Output } from '../output.ts';
import {
  agentOf,
  conversationOf,
  hasTokens,
  modelCallOf,
  promptOf,
  type Role,
  roleOf,
  toolCallOf,
} from './conventions.ts';
import { labelsOf } from './labels.ts';
import type { Span } from './spans.ts';

/** How far up a trace a span's session, or the model call around it, is looked for. */
const MAX_ANCESTORS = 64;

/** What is remembered of a span. What was decided for it stays decided, so a batch sent again reads the same. */
interface Node {
  /** Undefined while the span is known only as the parent of another. */
  role?: Role;
  parent?: Node;
  conversation?: string;
  /** Whether a model call inside it has been counted. */
  covered?: boolean;
  counted?: boolean;
  /** Null when the span is no call of its own. */
  session?: string | null;
  iteration?: number;
  opensSession?: boolean;
  opensTrace?: boolean;
}

interface Trace {
  conversation?: string;
  hasCalls?: boolean;
  /** Whether calls went to a session named after the trace, for want of a conversation id. */
  unnamed?: boolean;
  /** A digest of the labels that its first call had. */
  labels?: string;
  iteration?: number;
}

interface Entry {
  readonly span: Span;
  readonly node: Node;
  readonly trace: Trace;
  readonly project: string;
}

function* ancestorsOf(node: Node): Generator<Node> {
  for (let above = node.parent, steps = 0; above && steps < MAX_ANCESTORS; above = above.parent, steps++)
    yield above;
}

/** The spans around a model call, up to the tool or agent that made it. Any of them may repeat its usage. */
function wrappersOf(node: Node): Node[] {
  const wrappers = [];
  for (const above of ancestorsOf(node)) {
    if (above.role === 'tool' || above.role === 'agent') break;
    wrappers.push(above);
  }
  return wrappers;
}

const digestOf = (labels: object | undefined) => labels && deriveId(JSON.stringify(labels));

/** Adds events of one span to one session. */
function adder({ span, project }: Entry, session_id: string, output: Output) {
  return (draft: Draft, event_id: string, time: Micros | undefined = span.end ?? span.start): void => {
    // Set in place: a copy of each draft is the dearest step of a request.
    draft.session_id = session_id;
    draft.event_id = event_id;
    draft.project = project;
    draft.agent_id = agentOf(span);
    draft.trace_id = span.traceId;
    output.add(draft, time);
  };
}

function open(entry: Entry, output: Output): void {
  const { span, node, trace } = entry;
  if (!node.session || !(node.opensSession || node.opensTrace)) return;
  const prompt = node.role === 'model' ? promptOf(span) : undefined;
  const add = adder(entry, node.session, output);
  const labels = labelsOf(span);
  if (node.opensTrace) trace.labels = digestOf(labels);
  if (node.opensSession) add({ type: 'session_started', task: prompt, labels }, 'started', span.start);
  if (node.opensTrace && prompt)
    add({ type: 'message', role: 'user', content: prompt }, `${span.traceId}-prompt`, span.start);
}

function report(entry: Entry, output: Output): void {
  const { span, node, trace } = entry;
  if (node.session) {
    const call = node.role === 'model' ? modelCallOf(span) : toolCallOf(span);
    call.iteration = node.iteration;
    adder(entry, node.session, output)(call, `${span.traceId}-${span.spanId}`);
  }
  // The conversation was named too late for some calls. They cannot be moved, so their session becomes its child.
  const { conversation } = node;
  if (!trace.unnamed || !conversation || conversation !== trace.conversation || conversation === span.traceId)
    return;
  const link = `${span.traceId}-link`;
  adder(entry, conversation, output)(
    { type: 'child_spawned', child_session_id: span.traceId },
    link,
    span.start,
  );
}

/** A trace's root ends its session, or one turn of its conversation. */
function close(entry: Entry, output: Output): void {
  const { span, node, trace } = entry;
  if (!trace.hasCalls) return;
  const completed = span.error === undefined;
  const conversation = node.conversation ?? trace.conversation;
  const event_id = `${span.traceId}-ended`;
  // Many senders put their labels on the root alone, which comes last.
  const labels = labelsOf(span);
  if (labels && digestOf(labels) !== trace.labels)
    adder(
      entry,
      conversation ?? span.traceId,
      output,
    )({ type: 'labels_updated', labels }, `${span.traceId}-labels`);
  if (conversation) adder(entry, conversation, output)({ type: 'turn_ended', completed }, event_id);
  if (!trace.unnamed || conversation === span.traceId) return;
  const ended = completed ? { status: 'completed' } : { status: 'failed', stop_reason: 'error' };
  const lineage = conversation ? { parent_session_id: conversation, depth: 1 } : {};
  adder(entry, span.traceId, output)({ type: 'session_ended', ...ended, ...lineage }, event_id);
}

/**
 * Turns spans into events, a batch at a time. Spans leave their process as they end, so children come before
 * their parents, often in an earlier batch; a bounded memory of recent spans joins them up.
 */
export class SpansToEvents {
  readonly #nodes = lru<Node>(FILE_LIMITS.rememberedIds, { memoMethod: () => ({}) });
  readonly #traces = lru<Trace>(FILE_LIMITS.rememberedIds, { memoMethod: () => ({}) });
  readonly #sessions = lru<{ iterations: number }>(FILE_LIMITS.rememberedIds);

  add(spans: readonly Span[], project: string, output: Output): void {
    const all = spans.map((span) => this.#enter(span, project));
    const entries = [...new Map(all.map((entry) => [entry.node, entry])).values()];
    for (const { span, node } of entries) {
      const counts =
        node.covered || (node.role === 'model' && node.session !== null && hasTokens(span.attributes));
      if (counts && node.role !== 'tool' && node.role !== 'agent')
        for (const wrapper of wrappersOf(node)) wrapper.covered = true;
    }
    // A tool belongs to the model turn that began before it, but is reported when it has finished.
    entries.sort((a, b) => (a.span.start ?? 0) - (b.span.start ?? 0));
    for (const entry of entries) if (entry.node.session === undefined) this.#place(entry);
    // A session opens before all else in it. Later prompts keep their place among the calls.
    for (const entry of entries) if (entry.node.opensSession) open(entry, output);
    entries.sort((a, b) => (a.span.end ?? 0) - (b.span.end ?? 0));
    const lastOf = new Map(entries.map((entry) => [entry.trace, entry]));
    const roots = new Map(entries.filter(({ span }) => !span.parentId).map((entry) => [entry.trace, entry]));
    for (const entry of entries) {
      if (!entry.node.opensSession) open(entry, output);
      report(entry, output);
      const root = lastOf.get(entry.trace) === entry && roots.get(entry.trace);
      if (root) close(root, output);
    }
  }

  #enter(span: Span, project: string): Entry {
    const traceKey = span.traceId + project;
    const nodeOf = (id: string) => this.#nodes.memo(id + traceKey);
    const trace = this.#traces.memo(traceKey);
    const node = nodeOf(span.spanId);
    node.role = roleOf(span);
    node.parent = span.parentId && span.parentId !== span.spanId ? nodeOf(span.parentId) : undefined;
    node.conversation = conversationOf(span);
    trace.conversation ??= node.conversation;
    return { span, node, trace, project };
  }

  #place({ span, node, trace, project }: Entry): void {
    node.session = null;
    if (node.role === 'model') {
      // Two layers may report one call. The inner one counts, unless the outer already has.
      if (node.covered || wrappersOf(node).some((wrapper) => wrapper.counted)) return;
      node.counted = hasTokens(span.attributes);
    } else if (node.role !== 'tool') return;

    let conversation = node.conversation;
    if (!conversation) for (const above of ancestorsOf(node)) conversation ??= above.conversation;
    conversation ??= trace.conversation;
    node.session = conversation ?? span.traceId;
    const key = sessionKey({ project, session_id: node.session });
    const known = this.#sessions.get(key);
    const session = known ?? { iterations: 0 };
    if (!known) this.#sessions.set(key, session);
    if (node.role === 'model') trace.iteration = ++session.iterations;
    node.iteration = trace.iteration;
    node.opensSession = !known;
    node.opensTrace = !trace.hasCalls;
    trace.hasCalls = true;
    trace.unnamed ||= !conversation;
  }
}
