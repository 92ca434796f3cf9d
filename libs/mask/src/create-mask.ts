import { messageOf, UsageError } from '@trimtab/events';
import { RE2JS } from 're2js';
import { findCredentials } from './credentials.ts';
import { findCards, findEmails } from './personal.ts';
import { type Finder, MASK_NAME, type Mask, maskFrom } from './spans.ts';

export interface MaskSettings {
  /** Default: true. */
  readonly credentials?: boolean;
  readonly emails?: boolean;
  readonly cards?: boolean;
  /** RE2 expressions by name. Where one has a group named `secret`, only that part is masked. */
  readonly patterns?: Readonly<Record<string, string>>;
}

const MAX_PATTERNS = 32;
const MAX_PATTERN_LENGTH = 1000;

// With JavaScript's own engine, a pattern as plain as \w+@corp takes quadratic time on one base64 image.
function compile(name: string, source: string): Finder {
  const refuse = (problem: string) => new UsageError(`mask.patterns.${name} ${problem}`);
  if (!new RegExp(`^${MASK_NAME}$`).test(name)) {
    throw refuse('must be named with up to 32 lower-case letters, digits, dashes and underscores');
  }
  if (source.length > MAX_PATTERN_LENGTH)
    throw refuse(`is over the limit of ${MAX_PATTERN_LENGTH} characters`);
  let pattern: RE2JS;
  try {
    pattern = RE2JS.compile(source);
  } catch (error) {
    throw refuse(
      `is not an RE2 expression, which has no look-around or back-references: ${messageOf(error)}`,
    );
  }
  if (pattern.test('')) throw refuse('matches empty text');
  const group = pattern.namedGroups().secret ?? 0;
  return (text, found) => {
    if (!pattern.test(text)) return;
    for (const match = pattern.matcher(text); match.find(); ) found(match.start(group), match.end(group));
  };
}

/** Throws UsageError, which names the pattern, for one that cannot be used. */
export function createMask({ credentials = true, emails, cards, patterns = {} }: MaskSettings = {}): Mask {
  const own = Object.entries(patterns);
  if (own.length > MAX_PATTERNS)
    throw new UsageError(`mask.patterns may hold at most ${MAX_PATTERNS} patterns`);
  const finders = own.map(([name, source]): [string, Finder] => [name, compile(name, source)]);
  if (cards) finders.unshift(['card', findCards]);
  if (emails) finders.unshift(['email', findEmails]);
  if (credentials) finders.unshift(['credential', findCredentials]);
  return maskFrom(finders);
}
