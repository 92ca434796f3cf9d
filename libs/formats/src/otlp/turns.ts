import { deriveId, sessionKey } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../limits.ts';
import { parentSessionOf } from './claude-code.ts';
import { nestedGraphOf } from './conventions.ts';
import { failureOf } from './failures.ts';
import { HandedTasks } from './handed-tasks.ts';
import {
  ancestorsOf,
  ancestorsToTool,
  type Entry,
  endOf,
  isToolCall,
  type Node,
  type Session,
  type Turn,
} from './tree.ts';

/** How many sessions a trace's root can end. */
const MAX_TURNS = 1000;
/** How many sessions are known to lie inside any other span, such as the children of one tool call. */
const MAX_TURNS_INSIDE = 64;
const MAX_DEPTH = 64;

function passUp(node: Node, turn: Turn): void {
  for (const above of ancestorsToTool(node)) {
    above.turns ??= new Set();
    if (above.turns.has(turn) || above.turns.size >= MAX_TURNS_INSIDE) return;
    above.turns.add(turn);
  }
}

/** Tells the spans around one what it is and what it holds. They may arrive batches later. */
function describeUpward(node: Node): void {
  const isTool = isToolCall(node);
  for (const above of ancestorsToTool(node)) {
    above.holdsToolCall ||= isTool || node.holdsToolCall;
    if (isTool) continue;
    above.holdsAgentRun ||= node.isAgentRun || node.holdsAgentRun;
    above.holdsModelCall ||= node.role === 'model' || node.holdsModelCall;
  }
  if (!isTool) for (const turn of node.turns ?? []) passUp(node, turn);
}

function hostOf(node: Node): Node | undefined {
  for (const above of ancestorsOf(node)) if (isToolCall(above)) return above;
  return undefined;
}

/** The child that all the calls beside this one belong to. */
function childBeside({ parent }: Node): Turn | undefined {
  const [only, other] = parent?.turns ?? [];
  return only?.isDerived && !other ? only : undefined;
}

/** A tool that only asks a model one thing is no agent. */
const runsAnAgent = (tool: Node) => tool.holdsModelCall && (tool.holdsAgentRun || tool.holdsToolCall);

function adopt(parent: Turn, child: Turn): void {
  if (child.parent || child.session_id === parent.session_id) return;
  if (!child.isDerived && (!child.conversation || child.conversation === parent.conversation)) return;
  let depth = 1;
  for (let above = parent.parent; above && depth < MAX_DEPTH; above = above.parent, depth++)
    if (above === child) return;
  child.parent = parent;
  child.depth = depth;
}

/** Gives each call its session and model turn. */
export class Turns {
  readonly #handedTasks = new HandedTasks();
  readonly #turns = lru<Turn>(FILE_LIMITS.rememberedIds);
  readonly #sessions = lru<Session>(FILE_LIMITS.rememberedIds);

  /** `entries` are in order of their start: a tool belongs to the model turn that began before it. */
  place(entries: readonly Entry[]): void {
    for (const { node } of entries) describeUpward(node);
    for (const entry of entries) if (entry.node.turn === undefined) this.#place(entry);
    for (const { span, node } of entries) {
      if (isToolCall(node)) {
        // Children whose calls came in earlier batches.
        for (const child of node.turns ?? []) if (node.turn) adopt(node.turn, child);
        continue;
      }
      const cause = node.role === 'other' ? undefined : failureOf(span);
      // A step or chain may fail and be tried again, unless it was a limit that stopped it.
      if (!cause || !(node.isAgentRun || node.turn || cause.stop_reason !== 'error')) continue;
      const time = endOf(span);
      for (const turn of node.turn ? [node.turn] : (node.turns ?? []))
        if (time >= (turn.failure?.time ?? 0)) turn.failure = { time, cause };
    }
  }

  hasCalls({ project }: Entry, session_id: string): boolean {
    return this.#sessions.get(sessionKey({ project, session_id }))?.hasCalls ?? false;
  }

  /** The turn of a conversation in this span's trace, or of a child under the id that was made up for it. */
  turnOf({ span, trace, project }: Entry, conversation: string | undefined, child?: string): Turn {
    const session_id = child ?? conversation ?? span.traceId;
    const key = sessionKey({ project, session_id });
    const session = this.#sessions.get(key) ?? { iterations: 0, latest: 0 };
    this.#sessions.set(key, session);
    const turnKey = `${trace.key} ${key}`;
    const known = this.#turns.get(turnKey);
    if (known) return known;
    const turn = { session_id, session, conversation, isDerived: child !== undefined, lastCallEnd: 0 };
    this.#turns.set(turnKey, turn);
    return turn;
  }

  #place(entry: Entry): void {
    const { span, node, trace } = entry;
    node.turn = null;
    if (node.role !== 'model' && node.role !== 'tool') return;
    let conversation = node.conversation;
    if (!conversation) for (const above of ancestorsOf(node)) conversation ??= above.conversation;
    conversation ??= trace.conversation;

    const host = hostOf(node);
    const turn = this.#turnInTool(entry, host, conversation) ?? this.turnOf(entry, conversation);
    const parentSession = parentSessionOf(span);
    const parent = host?.turn ?? (parentSession ? this.turnOf(entry, parentSession) : undefined);
    if (parent) adopt(parent, turn);
    if (!turn.parent && !turn.isDerived && trace.turns.size < MAX_TURNS) trace.turns.add(turn);

    const { session } = turn;
    node.turn = turn;
    node.opensSession = !session.hasCalls;
    node.isLate = turn.ending !== undefined;
    node.isSubCall = node.role === 'model' && host?.turn === turn;
    if (node.role === 'model' && !node.isSubCall) {
      turn.iteration = ++session.iterations;
      this.#handedTasks.note(entry, turn);
    }
    node.iteration = turn.iteration;
    turn.lastCallEnd = Math.max(turn.lastCallEnd, endOf(span));
    session.hasCalls = true;
    trace.firstCall ??= node;
    trace.unnamed ||= !conversation && !turn.isDerived;
    passUp(node, turn);
  }

  /** The turn of a call that is inside a tool call and has no conversation id of its own. */
  #turnInTool(entry: Entry, host: Node | undefined, conversation: string | undefined): Turn | undefined {
    const { span, node } = entry;
    if (host?.turn?.conversation !== undefined && conversation !== host.turn.conversation) return undefined;
    const graph = nestedGraphOf(span);
    if (graph) {
      const child = this.turnOf(entry, conversation, deriveId(span.traceId, graph));
      // Only the tool's span can name the parent of a child that lies deeper.
      if (!host && !graph.includes('|tools:')) adopt(this.turnOf(entry, conversation), child);
      return child;
    }
    if (host?.turn && !runsAnAgent(host)) return host.turn.isDerived ? host.turn : undefined;
    const task = node.role === 'model' ? this.#handedTasks.find(entry) : undefined;
    if (task && task.parent.conversation === conversation) {
      const child = this.turnOf(entry, conversation, task.childId);
      adopt(task.parent, child);
      return child;
    }
    if (!host?.turn) return childBeside(node);
    // Calls that came before the tool's span cannot be moved, and the rest stay with them.
    const [earlier] = host.turns ?? [];
    return earlier ?? this.turnOf(entry, conversation, deriveId(span.traceId, host.spanId ?? ''));
  }
}
