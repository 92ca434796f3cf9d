import * as pick from '../pick.ts';
import { shown } from './attribute-names.ts';
import type { LoggedContent } from './logged-content.ts';
import { promptOf } from './messages.ts';
import type { Span } from './spans.ts';
import { ancestorsToTool, isToolCall, type Node, type Turn } from './tree.ts';

export interface Prompt {
  readonly turn: Turn;
  readonly content: string;
}

/** A run's input, where it is plain words. */
function wordsOf({ attributes, parentId }: Span, node: Node): string | undefined {
  return node.isAgentRun || !parentId
    ? pick.string(pick.unpacked(shown(attributes['input.value'])))
    : undefined;
}

/** Finds, within one batch, the prompt of each turn that has none yet. */
export class Prompts {
  readonly #spans: ReadonlyMap<Node, Span>;
  readonly #logged: LoggedContent;
  readonly #read = new Set<Node>();

  constructor(spans: ReadonlyMap<Node, Span>, logged: LoggedContent) {
    this.#spans = spans;
    this.#logged = logged;
  }

  /** The prompt that this span brings. A span that has brought one does so again, in case its batch was lost. */
  take(node: Node): Prompt | undefined {
    const [turn] = node.turn ? [node.turn] : isToolCall(node) ? [] : (node.turns ?? []);
    if (!turn || node.isSubCall || (turn.promptKey ?? node.key) !== node.key) return undefined;
    const sources = node.turn ? [node, ...ancestorsToTool(node)] : [node];
    for (const source of sources) {
      const content = this.#promptIn(source);
      if (!content) continue;
      turn.promptKey = node.key;
      return { turn, content };
    }
    return undefined;
  }

  /** Each span is read once, so that one around many calls costs no more, and opens only one turn. */
  #promptIn(node: Node): string | undefined {
    if (node.role === 'tool' || this.#read.has(node)) return undefined;
    this.#read.add(node);
    const span = this.#spans.get(node);
    const prompt = promptOf(span ?? { attributes: {}, events: this.#logged.eventsOf(node.key) });
    return prompt ?? (span && node.role === 'agent' ? wordsOf(span, node) : undefined);
  }
}
