import { fitToJson } from './fit-to-json.ts';
import { escapedPositions, stringsIn, unescaped } from './json-tokens.ts';
import { type Finder, merge, replace, type Span } from './spans.ts';

/** Replaces sensitive text with a marker. Pure, changes nothing when applied twice, and keeps JSON's structure. */
export type Mask = (text: string) => string;

/** One kind of sensitive text, which becomes `[masked NAME]`. */
export interface Rule {
  readonly name: string;
  readonly find: Finder;
  /** A quick test. It must pass if `find` would report anything in the text, or in a JSON string within it. */
  readonly mayFind: (text: string) => boolean;
}

/** An escape for a character that needs none, which could hide from a rule's quick test what it looks for. */
const NEEDLESS_ESCAPE = /\\(?:\/|u00[2-7])/;
/** How deep JSON text inside JSON strings is unescaped. Each level is one more pass over the text. */
const MAX_STRING_DEPTH = 10;
// A marker can complete a shape beside it, so changed text is looked at again. Only an odd pattern needs more.
const MAX_ROUNDS = 8;

/** Each JSON string is searched as it would be on its own, since its escapes could disguise a secret. */
function spansInStrings(text: string, rules: readonly Rule[], depth: number): Span[] {
  const spans: Span[] = [];
  for (const { inside, start: offset } of stringsIn(text)) {
    const inner = spansIn(unescaped(inside), rules, depth + 1);
    if (inner.length === 0) continue;
    const positionOf = escapedPositions(inside);
    for (const { start, end, marker } of inner) {
      spans.push({
        start: offset + positionOf(start),
        end: offset + positionOf(end),
        marker: JSON.stringify(marker).slice(1, -1),
      });
    }
  }
  return spans;
}

function spansIn(text: string, all: readonly Rule[], depth: number): readonly Span[] {
  const isDisguised = text.includes('\\') && NEEDLESS_ESCAPE.test(text);
  const rules = isDisguised ? all : all.filter(({ mayFind }) => mayFind(text));
  if (rules.length === 0) return [];
  const spans = depth < MAX_STRING_DEPTH ? spansInStrings(text, rules, depth) : [];
  for (const { name, find } of rules) {
    find(text, (start, end) => end > start && spans.push({ start, end, marker: `[masked ${name}]` }));
  }
  return spans.length === 0 ? spans : fitToJson(text, merge(text, spans));
}

export function maskFrom(rules: readonly Rule[]): Mask {
  return (original) => {
    let text = original;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const masked = replace(text, spansIn(text, rules, 0));
      if (masked === text) break;
      text = masked;
    }
    // A span may end between the halves of a surrogate pair.
    return text === original ? text : text.toWellFormed();
  };
}
