import { deriveId, type Micros } from '@trimtab/events';
import type { Draft, Output } from '../output.ts';
import { stopReasonOf } from './calls.ts';
import { agentOf } from './conventions.ts';
import { type Failure, failureOf } from './failures.ts';
import { labelsOf } from './labels.ts';
import type { Prompt } from './prompts.ts';
import type { Span } from './spans.ts';
import { type Entry, endOf, type Turn } from './tree.ts';

// Stored sessions hold the event ids that are made here, so they never change.

/** Whose events these are, and the span that they are read from. */
export interface Origin {
  readonly traceId: string;
  readonly project: string;
  readonly agent_id?: string;
}

export const originOf = ({ span, project }: Entry): Origin => ({
  traceId: span.traceId,
  project,
  agent_id: agentOf(span),
});

/** Adds events to the session of one turn. */
export function adder({ traceId, project, agent_id }: Origin, turn: Turn, output: Output) {
  return (draft: Draft, event_id: string, time: Micros | undefined): void => {
    // Set in place: a copy of each draft is the dearest step of a request.
    draft.session_id = turn.session_id;
    draft.event_id = event_id;
    draft.project = project;
    draft.agent_id = agent_id;
    draft.trace_id = traceId;
    draft.parent_session_id ??= turn.parent?.session_id;
    draft.depth ??= turn.depth;
    output.add(draft, time);
  };
}

export const callEventId = ({ traceId, spanId }: Span) => `${traceId}-${spanId}`;

export function addPrompt(
  origin: Origin,
  prompt: Prompt | undefined,
  time: Micros | undefined,
  output: Output,
): void {
  if (!prompt) return;
  const add = adder(origin, prompt.turn, output);
  add({ type: 'message', role: 'user', content: prompt.content }, `${origin.traceId}-prompt`, time);
}

const digestOf = (labels: object | undefined) => labels && deriveId(JSON.stringify(labels));

export function startSession(entry: Entry, prompt: Prompt | undefined, output: Output): void {
  const { span, node, trace } = entry;
  if (!node.turn || !(node.opensSession || trace.firstCall === node)) return;
  const labels = labelsOf(span);
  if (trace.firstCall === node) trace.labels = digestOf(labels);
  if (!node.opensSession) return;
  const origin = originOf(entry);
  adder(origin, node.turn, output)(
    { type: 'session_started', task: prompt?.content, labels },
    'started',
    span.start,
  );
  addPrompt(origin, prompt, span.start, output);
}

/** A failure counts unless the agent made another call after it. */
function causeOf({ failure, lastCallEnd }: Turn, around: Failure | undefined): Failure | undefined {
  const inner = failure && failure.time >= lastCallEnd ? failure.cause : undefined;
  // The inner span knows which limit it was, where the outer may only say that something failed.
  return inner && inner.stop_reason !== 'error' ? inner : (around ?? inner);
}

/** Gives a session the status of this turn, unless a later one has ended. Its next call makes it run again. */
export function addStatus(
  origin: Origin,
  turn: Turn,
  event_id: string,
  output: Output,
  lineage?: object,
): void {
  if (!turn.ending) return;
  const { time, cause } = turn.ending;
  if (time !== undefined && time < turn.session.latest) return;
  turn.session.latest = time ?? turn.session.latest;
  const ended = { status: cause?.status ?? 'completed', stop_reason: cause?.stop_reason };
  adder(origin, turn, output)({ type: 'session_ended', ...ended, ...lineage }, event_id, time);
}

function endTurn(entry: Entry, turn: Turn, event_id: string, output: Output, lineage?: object): void {
  const { span, node } = entry;
  // A tool's span names the agent that called it, not the one inside it.
  const origin = { ...originOf(entry), ...(turn.parent && { agent_id: undefined }) };
  const cause = causeOf(turn, failureOf(span));
  const time = span.end ?? span.start;
  turn.ending = { time, cause };
  if (cause?.error && node.turn !== turn)
    adder(origin, turn, output)({ type: 'error_raised', error: cause.error }, `${event_id}-error`, time);
  addStatus(origin, turn, event_id, output, lineage);
}

/** A call that arrives after its turn's end, as one in the background does, must not leave the session running. */
export function endAgain(entry: Entry, output: Output): void {
  const { span, node } = entry;
  if (!node.turn?.ending) return;
  node.turn.ending = {
    ...node.turn.ending,
    time: Math.max(node.turn.ending.time ?? 0, endOf(span)) || undefined,
  };
  addStatus(originOf(entry), node.turn, `${callEventId(span)}-status`, output);
}

/** The agents that ran inside a tool call end with it. */
export function endChildren(entry: Entry, output: Output): void {
  const { span, node } = entry;
  if (!node.turn) return;
  for (const child of node.turns ?? []) {
    if (child === node.turn || !(child.isDerived || child.parent === node.turn)) continue;
    const add = adder(originOf(entry), node.turn, output);
    const child_session_id = child.session_id;
    const id = deriveId(span.traceId, span.spanId, child_session_id);
    add({ type: 'child_spawned', child_session_id, iteration: node.iteration }, `${id}-spawned`, span.start);
    endTurn(entry, child, `${id}-ended`, output);
    const success = !child.ending?.cause;
    add(
      { type: 'child_returned', child_session_id, success, iteration: node.iteration },
      `${id}-returned`,
      span.end,
    );
  }
}

/** Whether the span holds a whole run, though it is no root: its parent goes elsewhere, or the file lacks it. */
export function isTopOfRun({ span, node }: Entry, isLast: boolean): boolean {
  if (!node.parent || node.parent.role || node.role === 'tool' || node.role === 'model') return false;
  const isRun = node.isAgentRun || node.holdsAgentRun;
  return Boolean(span.hasRemoteParent ? isRun || node.holdsModelCall : isLast && isRun);
}

export function endRun(entry: Entry, output: Output): void {
  for (const turn of entry.node.turns ?? []) {
    if (turn.parent) continue;
    endTurn(entry, turn, `${callEventId(entry.span)}-status`, output);
    // Its caller may be an agent that goes on in the same turn, whose calls are then not late.
    turn.ending = undefined;
  }
}

/** Without a span around them, each call is a trace of its own, and only the model's answer ends a turn. */
function isMidTurn({ span, node }: Entry): boolean {
  return node.role === 'tool' || (node.role === 'model' && /tool|function/i.test(stopReasonOf(span) ?? ''));
}

/** A trace's root ends its session, or one turn of its `conversation`. */
export function endTrace(entry: Entry, conversation: Turn | undefined, output: Output): void {
  const { span, trace } = entry;
  const time = span.end ?? span.start;
  const turns = [...trace.turns].filter((turn) => !turn.parent);
  const unnamed = turns.find((turn) => turn.session_id === span.traceId && turn !== conversation);
  const main = conversation ?? unnamed;
  if (!main) return;
  const add = adder(originOf(entry), main, output);
  // Many senders put their labels on the root alone, which comes last.
  const labels = labelsOf(span);
  if (labels && digestOf(labels) !== trace.labels)
    add({ type: 'labels_updated', labels }, `${span.traceId}-labels`, time);
  if (conversation && unnamed && causeOf(unnamed, undefined)) conversation.failure ??= unnamed.failure;
  if (conversation)
    add(
      { type: 'turn_ended', completed: !causeOf(conversation, failureOf(span)) },
      `${span.traceId}-ended`,
      time,
    );
  const lineage = conversation && { parent_session_id: conversation.session_id, depth: 1 };
  if (unnamed) endTurn(entry, unnamed, `${span.traceId}-ended`, output, lineage);
  if (isMidTurn(entry)) return;
  for (const turn of new Set([...turns, main]))
    if (turn !== unnamed && !turn.parent) endTurn(entry, turn, `${span.traceId}-status`, output);
}
