import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../limits.ts';
import * as pick from '../pick.ts';
import { find } from './attribute-names.ts';
import { callIdOf, toolNameOf } from './calls.ts';
import { failsItsParent } from './claude-code.ts';
import { hasTokens } from './conventions.ts';
import { errorHead } from './failures.ts';
import type { Span } from './spans.ts';
import { ancestorsOf, ancestorsToTool, type Entry, isToolCall, type Node } from './tree.ts';

/** How many earlier calls with one id, or with the same counts, a span is compared with. */
const MAX_CANDIDATES = 8;

/** What is remembered of a call that was counted. */
interface Seen {
  readonly start: number;
  readonly end: number;
  readonly scope: string | undefined;
  readonly name: string | undefined;
  readonly parentId: string | undefined;
  readonly responseId: string | undefined;
  readonly input: number | undefined;
  readonly output: number | undefined;
}

function seenOf({ start = 0, end = start, scope, name, parentId, attributes }: Span): Seen {
  const [input, output] = [pick.count(find(attributes, 'input')), pick.count(find(attributes, 'output'))];
  return {
    start,
    end,
    scope,
    name: pick.id(name),
    parentId,
    responseId: pick.id(find(attributes, 'request')),
    input,
    output,
  };
}

const overlap = (a: Seen, b: Seen) => a.start <= b.end && b.start <= a.end;
const contains = (a: Seen, b: Seen) => a.start <= b.start && b.end <= a.end;

/** Calls that one instrumentation made in parallel may be alike in all else. */
const areOfTwoLayers = (a: Seen, b: Seen) =>
  (a.scope !== b.scope || (a.parentId === b.parentId && a.name !== b.name)) &&
  (contains(a, b) || contains(b, a));

/** Some gateways give every response the same id, so the id alone proves nothing. */
function isSameResponse(counted: Seen, next: Seen): boolean {
  if (counted.input === next.input && counted.output === next.output && next.input !== undefined) return true;
  const addsNothing = next.output === undefined || next.output === counted.output;
  return addsNothing && overlap(counted, next);
}

const isSameUsage = (a: Seen, b: Seen) =>
  !(a.responseId && b.responseId && a.scope === b.scope) && areOfTwoLayers(a, b);

/** A client may put its server's name before the tool's, as in `mcp__files__read`. */
function isSameTool(outer: Node['tool'], inner: Node['tool']): boolean {
  if (!outer || !inner) return false;
  const { isMcp } = inner;
  if (outer.callId && inner.callId && !isMcp) return outer.callId === inner.callId;
  const prefix = outer.name.slice(0, -inner.name.length);
  return outer.name.endsWith(inner.name) && (prefix === '' || (isMcp && /[_.:/-]$/.test(prefix)));
}

const isMcpSpan = ({ attributes }: Span) => attributes['mcp.method.name'] !== undefined;

/** The spans around a call, up to the tool or agent that made it. */
function wrappersOf(node: Node): Node[] {
  const wrappers = [];
  for (const above of ancestorsOf(node)) {
    if (above.role === 'tool' || above.role === 'agent') break;
    wrappers.push(above);
  }
  return wrappers;
}

/** The tool call that this span is directly a part of. */
function toolAround(node: Node): Node | undefined {
  for (const above of ancestorsToTool(node)) {
    if (above.role === 'agent' || above.role === 'model') return undefined;
    if (isToolCall(above)) return above;
  }
  return undefined;
}

/** Tells the spans around a tool call, up to the next that says anything of an agent, that it has been counted. */
function passUp(node: Node, tool: Node['tool']): void {
  if (!tool) return;
  for (const above of ancestorsOf(node)) {
    above.countedTool = tool;
    if (above.role !== 'other') return;
  }
}

/** A tool that calls itself makes another call, which its arguments show. */
function isRecursion(outer: Span | undefined, inner: Span): boolean {
  if (!outer || outer.scope !== inner.scope || outer.name !== inner.name || isMcpSpan(inner)) return false;
  const [a, b] = [outer, inner].map(({ attributes }) => find(attributes, 'arguments'));
  return typeof a === 'string' && typeof b === 'string' && a !== b;
}

/** Finds the spans that carry a call which another span carries too. Of two batches, the first keeps the call. */
export class Twins {
  readonly #seen = lru<Seen[]>(FILE_LIMITS.rememberedIds);

  /** `entries` are in order of their start. Gives, for a tool call, the span inside it that carries it too. */
  mark(entries: readonly Entry[], spans: ReadonlyMap<Node, Span>): Map<Node, Span> {
    this.#markModelCalls(entries);
    return this.#markToolCalls(entries, spans);
  }

  #markToolCalls(entries: readonly Entry[], spans: ReadonlyMap<Node, Span>): Map<Node, Span> {
    for (const { span, node } of entries) {
      if (node.role === 'tool')
        node.tool = { name: pick.id(toolNameOf(span)) ?? '', callId: callIdOf(span), isMcp: isMcpSpan(span) };
      if (failsItsParent(span) && node.parent) node.parent.innerError ??= span.error && errorHead(span.error);
      if (node.role === 'other') passUp(node, node.countedTool);
    }
    const tools = entries.filter(({ node }) => node.role === 'tool');
    // From the inside out: a call that an earlier batch has counted may have two more spans around it.
    for (const { node } of tools.toReversed()) {
      if (node.turn !== undefined || !isSameTool(node.tool, node.countedTool)) continue;
      Object.assign(node, { isTwin: true, turn: null });
      passUp(node, node.countedTool);
    }
    const inner = new Map<Node, Span>();
    for (const entry of tools) {
      const { span, node } = entry;
      const outer = node.turn ? undefined : toolAround(node);
      const isPart = outer && isSameTool(outer.tool, node.tool) && !isRecursion(spans.get(outer), span);
      if (isPart) inner.set(outer, span);
      if (node.turn === undefined && (isPart || this.#repeatsCallId(entry)))
        Object.assign(node, { isTwin: true, turn: null });
    }
    // Only now, so that within one batch the outer span counts: it has what the agent was shown.
    for (const { node } of tools) if (!node.isTwin) passUp(node, node.tool);
    return inner;
  }

  #markModelCalls(entries: readonly Entry[]): void {
    // Any span around a model call may repeat its usage. The inner one counts, unless the outer already has.
    for (const { span, node } of entries) {
      const counts =
        node.covered || (node.role === 'model' && node.turn !== null && hasTokens(span.attributes));
      if (counts && node.role !== 'tool' && node.role !== 'agent')
        for (const wrapper of wrappersOf(node)) wrapper.covered = true;
    }
    const calls = entries.filter(({ node }) => node.role === 'model' && node.turn === undefined);
    for (const withTokens of [true, false]) {
      for (const entry of calls) {
        const { span, node } = entry;
        if (hasTokens(span.attributes) !== withTokens) continue;
        const isNested = node.covered || wrappersOf(node).some((wrapper) => wrapper.counted);
        if (isNested || this.#repeatsResponse(entry)) node.turn = null;
        else node.counted = withTokens;
      }
    }
  }

  #repeatsResponse({ span, trace }: Entry): boolean {
    const seen = seenOf(span);
    const byId = seen.responseId && `response ${seen.responseId} ${trace.key}`;
    const byUsage = seen.input ? `usage ${seen.input} ${seen.output} ${trace.key}` : undefined;
    if (
      this.#has(byId, (other) => isSameResponse(other, seen)) ||
      this.#has(byUsage, (other) => isSameUsage(other, seen))
    )
      return true;
    for (const key of [byId, byUsage]) if (key) this.#remember(key, seen);
    return false;
  }

  #repeatsCallId({ span, node, trace }: Entry): boolean {
    if (!node.tool?.callId) return false;
    const seen = seenOf(span);
    const key = `call ${node.tool.callId} ${node.tool.name} ${trace.key}`;
    if (this.#has(key, (other) => areOfTwoLayers(other, seen))) return true;
    this.#remember(key, seen);
    return false;
  }

  #has(key: string | undefined, isTwin: (other: Seen) => boolean): boolean {
    return Boolean(key && this.#seen.get(key)?.some(isTwin));
  }

  #remember(key: string, seen: Seen): void {
    this.#seen.set(key, [...(this.#seen.get(key) ?? []), seen].slice(-MAX_CANDIDATES));
  }
}
