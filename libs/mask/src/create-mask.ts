import { messageOf, UsageError } from '@trimtab/events';
import { RE2JS } from 're2js';
import { CREDENTIAL_RULES } from './credentials.ts';
import { type Mask, maskFrom } from './mask.ts';
import { findCards, findEmails } from './personal.ts';
import { type Finder, MASK_NAME } from './spans.ts';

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
  return maskFrom([
    ...(credentials ? CREDENTIAL_RULES : []),
    ...(emails ? [{ name: 'email', find: findEmails, mayFind: (text: string) => text.includes('@') }] : []),
    ...(cards ? [{ name: 'card', find: findCards, mayFind: (text: string) => /\d{4}/.test(text) }] : []),
    ...own.map(([name, source]) => ({ name, find: compile(name, source), mayFind: () => true })),
  ]);
}
