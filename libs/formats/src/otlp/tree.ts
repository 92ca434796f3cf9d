import type { Micros } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../limits.ts';
import { conversationOf, isAgentRun, type Role, roleOf } from './conventions.ts';
import type { Failure } from './failures.ts';
import type { Span } from './spans.ts';

/** How far up a trace a span's session, or the call around it, is looked for. */
const MAX_ANCESTORS = 64;

export interface Session {
  iterations: number;
  hasCalls?: boolean;
  /** When its latest turn ended. An older turn that arrives later has no say in its status. */
  latest: Micros;
}

/** What one trace adds to one session: a user's turn, or the run of a child. */
export interface Turn {
  readonly session_id: string;
  readonly session: Session;
  /** The conversation id that its calls have. A child with none of its own has its parent's. */
  readonly conversation: string | undefined;
  /** Whether its session's id was made up for such a child. */
  readonly isDerived: boolean;
  parent?: Turn;
  depth?: number;
  iteration?: number;
  /** The span that its prompt is read from. */
  promptKey?: string;
  lastCallEnd: Micros;
  /** The latest failure of an agent or model call in it. */
  failure?: { readonly time: Micros; readonly cause: Failure };
  /** How it ended, once it has. */
  ending?: { readonly time: Micros | undefined; readonly cause: Failure | undefined };
}

/** What is remembered of a span. What was decided for it stays decided, so a batch sent again reads the same. */
export interface Node {
  readonly key: string;
  /** Undefined while the span is known only as the parent of another. */
  role?: Role;
  spanId?: string;
  isAgentRun?: boolean;
  parent?: Node;
  conversation?: string;
  /** Whether a model call inside it has been counted. */
  covered?: boolean;
  counted?: boolean;
  /** Whether another span carries the same call. */
  isTwin?: boolean;
  tool?: { readonly name: string; readonly callId: string | undefined; readonly isMcp: boolean };
  /** A tool call inside it that an earlier batch has counted. */
  countedTool?: Node['tool'];
  /** The failure of a span inside it that is part of the same call. */
  innerError?: string;
  /** What lies inside it, down to the next tool call. */
  holdsAgentRun?: boolean;
  holdsModelCall?: boolean;
  holdsToolCall?: boolean;
  turns?: Set<Turn>;
  /** Null when the span is no call of its own. */
  turn?: Turn | null;
  iteration?: number;
  isSubCall?: boolean;
  opensSession?: boolean;
  /** Whether it came after its turn had ended. */
  isLate?: boolean;
}

export interface Trace {
  readonly key: string;
  conversation?: string;
  firstCall?: Node;
  /** Its root, if that arrived before any call. */
  earlyRoot?: Entry;
  /** Whether calls went to a session named after the trace, for want of a conversation id. */
  unnamed?: boolean;
  /** A digest of the labels that its first call had. */
  labels?: string;
  /** The turns that its root ends. */
  readonly turns: Set<Turn>;
}

/** A span of the batch in hand. */
export interface Entry {
  readonly span: Span;
  readonly node: Node;
  readonly trace: Trace;
  readonly project: string;
}

export const isToolCall = (node: Node) => node.role === 'tool' && !node.isTwin;
export const endOf = ({ start, end }: Span) => end ?? start ?? 0;

export function* ancestorsOf(node: Node): Generator<Node> {
  for (let above = node.parent, steps = 0; above && steps < MAX_ANCESTORS; above = above.parent, steps++)
    yield above;
}

/** The spans around this one, up to and with the nearest tool call. */
export function* ancestorsToTool(node: Node): Generator<Node> {
  for (const above of ancestorsOf(node)) {
    yield above;
    if (isToolCall(above)) return;
  }
}

/** How many of a trace's latest tool calls an agent's run is compared with, and how much of one it must fill. */
const MAX_OPEN_TOOLS = 16;
const MIN_SHARE_OF_TOOL = 0.9;

function fills(inner: Span, outer: Span): boolean {
  const [start = 0, outerStart = 0] = [inner.start, outer.start];
  if (start < outerStart || endOf(inner) > endOf(outer)) return false;
  return endOf(inner) - start > MIN_SHARE_OF_TOOL * (endOf(outer) - outerStart);
}

/**
 * OpenLLMetry puts an agent that runs as a tool beside the agent that called it. Only its time shows where it belongs.
 * `entries` are in order of their start.
 */
export function moveAgentsIntoTools(entries: readonly Entry[]): void {
  const tools = new Map<Trace, Entry[]>();
  for (const entry of entries) {
    const { span, node, trace } = entry;
    if (node.role === 'tool' && node.parent?.isAgentRun)
      tools.set(trace, [...(tools.get(trace) ?? []), entry].slice(-MAX_OPEN_TOOLS));
    if (!node.isAgentRun || !node.parent) continue;
    const isAround = (tool: Entry) =>
      tool.node.parent !== node && tool.node.parent?.parent === node.parent && fills(span, tool.span);
    node.parent = tools.get(trace)?.findLast(isAround)?.node ?? node.parent;
  }
}

export const traceKeyOf = (traceId: string, project: string) => `${traceId} ${project}`;
export const spanKeyOf = (spanId: string, traceKey: string) => `${spanId} ${traceKey}`;

/**
 * Spans leave their process as they end, so children come before their parents, often in an earlier batch. This
 * bounded memory of recent spans joins them up.
 */
export class Tree {
  readonly #nodes = lru<Node>(FILE_LIMITS.rememberedIds, { memoMethod: (key) => ({ key }) });
  readonly #traces = lru<Trace>(FILE_LIMITS.rememberedIds, {
    memoMethod: (key) => ({ key, turns: new Set() }),
  });

  enter(span: Span, project: string): Entry {
    const trace = this.#traces.memo(traceKeyOf(span.traceId, project));
    const nodeOf = (id: string) => this.#nodes.memo(spanKeyOf(id, trace.key));
    const node = nodeOf(span.spanId);
    node.spanId = span.spanId;
    node.role = roleOf(span);
    node.isAgentRun = node.role === 'agent' && isAgentRun(span);
    node.parent = span.parentId && span.parentId !== span.spanId ? nodeOf(span.parentId) : undefined;
    node.conversation = conversationOf(span);
    trace.conversation ??= node.conversation;
    return { span, node, trace, project };
  }

  find(spanKey: string): Node | undefined {
    return this.#nodes.get(spanKey);
  }
}
