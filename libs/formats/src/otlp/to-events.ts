import type { Micros } from '@trimtab/events';
import type { Draft, Output } from '../output.ts';
import { modelCallOf, recordedCall, toolCallOf } from './calls.ts';
import { fromClaudeCode, fromClaudeCodeLog, spanOfUntracedLog, untracedTurnOf } from './claude-code.ts';
import { failureOf } from './failures.ts';
import { LoggedContent } from './logged-content.ts';
import type { LogRecord } from './logs.ts';
import { type Prompt, Prompts } from './prompts.ts';
import {
  adder,
  addPrompt,
  addStatus,
  callEventId,
  endAgain,
  endChildren,
  endRun,
  endTrace,
  isTopOfRun,
  type Origin,
  originOf,
  startSession,
} from './session-events.ts';
import { subCallsOf } from './span-usage.ts';
import type { Span } from './spans.ts';
import {
  type Entry,
  isToolCall,
  moveAgentsIntoTools,
  type Node,
  spanKeyOf,
  Tree,
  traceKeyOf,
} from './tree.ts';
import { Turns } from './turns.ts';
import { Twins } from './twins.ts';

export interface Batch {
  readonly spans?: readonly Span[];
  readonly logs?: readonly LogRecord[];
  readonly project: string;
  /** Nothing follows, as at the end of a file, so a span whose parent is missing will not get one. */
  readonly isLast?: boolean;
}

interface Findings {
  readonly prompts: ReadonlyMap<Node, Prompt | undefined>;
  readonly innerSpans: ReadonlyMap<Node, Span>;
  readonly isLast: boolean;
}

/** Turns spans and log records into events, a batch at a time. */
export class SpansToEvents {
  readonly #tree = new Tree();
  readonly #twins = new Twins();
  readonly #turns = new Turns();
  readonly #logged = new LoggedContent();

  add({ spans = [], logs = [], project, isLast = false }: Batch, output: Output): void {
    const lateLogs = logs.flatMap((record) => this.#addLog(record, project) ?? []);
    const untraced = logs.flatMap((record) => (!record.traceId && spanOfUntracedLog(record)) || []);
    const distinct = new Map(
      [...spans, ...untraced].map((span) => [spanKeyOf(span.spanId, span.traceId), span]),
    );
    const entries = [...distinct.values()].map((span) => this.#enter(span, project));
    entries.sort((a, b) => (a.span.start ?? 0) - (b.span.start ?? 0));
    moveAgentsIntoTools(entries);
    const spanOf = new Map(entries.map(({ node, span }) => [node, span]));
    const innerSpans = this.#twins.mark(entries, spanOf);
    this.#turns.place(entries);

    // A call's own prompt is the surer one, so the spans around it are asked last.
    const finder = new Prompts(spanOf, this.#logged);
    const prompts = new Map<Node, Prompt | undefined>();
    for (const { node } of entries) if (node.turn) prompts.set(node, finder.take(node));
    for (const { node } of entries) if (node.role === 'agent') prompts.set(node, finder.take(node));

    // A session opens before all else in it. Later prompts keep their place among the calls.
    for (const entry of entries) startSession(entry, prompts.get(entry.node), output);
    for (const { node, origin, time } of lateLogs) {
      const prompt = spanOf.has(node) ? undefined : finder.take(node);
      if (!prompt) continue;
      addPrompt(origin, prompt, time, output);
      addStatus(origin, prompt.turn, `${origin.traceId}-prompt-status`, output);
    }
    this.#report(entries, { prompts, innerSpans, isLast }, output);
  }

  /** Adds each span's events in the order in which the spans ended. */
  #report(entries: Entry[], { prompts, innerSpans, isLast }: Findings, output: Output): void {
    entries.sort((a, b) => (a.span.end ?? 0) - (b.span.end ?? 0));
    const lastOf = new Map(entries.map((entry) => [entry.trace, entry]));
    const roots = new Map(entries.filter(({ span }) => !span.parentId).map((entry) => [entry.trace, entry]));
    const lastLate = new Map(
      entries.filter(({ node }) => node.isLate).map((entry) => [entry.node.turn, entry]),
    );
    for (const entry of entries) {
      const { span, node, trace } = entry;
      const prompt = !node.opensSession && prompts.get(node);
      if (prompt) addPrompt(originOf(entry), prompt, span.start, output);
      if (isToolCall(node)) endChildren(entry, output);
      this.#addCall(entry, innerSpans.get(node), output);
      this.#linkUnnamed(entry, output);
      if (lastLate.get(node.turn) === entry) endAgain(entry, output);
      const root = roots.get(trace) ?? trace.earlyRoot;
      if (!root && isTopOfRun(entry, isLast)) endRun(entry, output);
      if (root && lastOf.get(trace) === entry) this.#close(root, output);
    }
  }

  /** Gives the record's span, if that or one inside it has arrived before. */
  #addLog(source: LogRecord, project: string): { node: Node; origin: Origin; time?: Micros } | undefined {
    const { traceId, spanId } = source.traceId ? source : (untracedTurnOf(source) ?? source);
    const record = fromClaudeCodeLog(source);
    if (!traceId || !spanId || !record.name.startsWith('gen_ai.')) return undefined;
    const traceKey = traceKeyOf(traceId, project);
    const spanKey = spanKeyOf(spanId, traceKey);
    this.#logged.addEvent(spanKey, record);
    this.#logged.addCalls(traceKey, [record]);
    const node = this.#tree.find(spanKey);
    return node && { node, origin: { traceId, project }, time: record.time };
  }

  #enter(source: Span, project: string): Entry {
    const traceKey = traceKeyOf(source.traceId, project);
    const logged = this.#logged.eventsOf(spanKeyOf(source.spanId, traceKey));
    const span = logged.length > 0 ? { ...source, events: [...source.events, ...logged] } : source;
    const entry = this.#tree.enter(fromClaudeCode(span), project);
    if (entry.node.role === 'model') this.#logged.addCalls(traceKey, source.events);
    return entry;
  }

  /** `inner` is a span inside a tool call that carries the same call, such as an MCP server's. */
  #addCall(entry: Entry, inner: Span | undefined, output: Output): void {
    const { span, node, trace } = entry;
    if (!node.turn) return;
    let call: Draft;
    if (node.role === 'model') call = modelCallOf(span);
    else {
      const logged = this.#logged.takeCall(trace.key, node.tool?.callId, node.key);
      const served = inner && recordedCall(inner);
      call = toolCallOf(span, {
        arguments: served?.arguments ?? logged.arguments,
        result: served?.result ?? logged.result,
        error: node.innerError ?? inner?.error,
      });
    }
    call.iteration = node.iteration;
    if (node.isSubCall) call.sub_call = true;
    const add = adder(originOf(entry), node.turn, output);
    add(call, callEventId(span), span.end ?? span.start);
    for (const [index, own] of node.role === 'model' ? subCallsOf(span.attributes).entries() : []) {
      const { type, model, provider, iteration } = call;
      const subCall = { type, provider, iteration, ...own, model: own.model ?? model };
      add(subCall, `${callEventId(span)}-${index + 1}`, span.end ?? span.start);
    }
  }

  /** The conversation was named too late for some calls. They cannot be moved, so their session becomes its child. */
  #linkUnnamed(entry: Entry, output: Output): void {
    const { span, node, trace } = entry;
    const { conversation } = node;
    if (
      !trace.unnamed ||
      !conversation ||
      conversation !== trace.conversation ||
      conversation === span.traceId
    )
      return;
    const add = adder(originOf(entry), this.#turns.turnOf(entry, conversation), output);
    add({ type: 'child_spawned', child_session_id: span.traceId }, `${span.traceId}-link`, span.start);
  }

  #close(root: Entry, output: Output): void {
    const { node, trace } = root;
    const conversation = node.conversation ?? trace.conversation;
    // A turn may fail before its first call.
    if (!trace.firstCall && !(node.isAgentRun && conversation && this.#turns.hasCalls(root, conversation))) {
      // Or its calls are still to come. Its content is not needed for them, and may be large.
      const bare = { attributes: {}, resource: {}, events: [], name: '', error: failureOf(root.span)?.error };
      if (node.role === 'agent') trace.earlyRoot = { ...root, span: { ...root.span, ...bare } };
      return;
    }
    endTrace(root, conversation ? this.#turns.turnOf(root, conversation) : undefined, output);
  }
}
