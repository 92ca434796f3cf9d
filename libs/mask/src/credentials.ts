import { findAssignments } from './assignments.ts';
import { findPrivateKeys } from './private-keys.ts';
import { isPlaceholder, looksRandom } from './secret-values.ts';
import { eachMatch, type Finder, type Mask, maskFrom } from './spans.ts';
import { findTokens } from './tokens.ts';

/** Finds a pattern whose match ends with its one group, the secret. */
function secretIn(pattern: RegExp, isSecret: (value: string) => boolean = () => true): Finder {
  return (text, found) =>
    eachMatch(pattern, text, ({ 1: value = '' }) => {
      if (!isPlaceholder(value) && isSecret(value))
        found(pattern.lastIndex - value.length, pattern.lastIndex);
    });
}

const SLASHES = String.raw`:(?:\/\/|\\\/\\\/)`;
const ARGUMENT = String.raw`([^\s"'\\]{1,256})`;

/** Each finder, with text that must be there for it to be worth running. */
const FINDERS: readonly (readonly [Finder, string?])[] = [
  [findTokens],
  [findAssignments],
  [findPrivateKeys, 'PRIVATE KEY'],
  // A password may hold a slash, but `host:8080/path@x` has none.
  [
    secretIn(
      new RegExp(
        String.raw`${SLASHES}[^\s:/"'\\[]{0,256}:(?!\d{1,5}[/?,])([^\s/"\\]{1,256}(?=@)|[^\s@"'\\]{1,256}(?=@))`,
        'g',
      ),
    ),
    '@',
  ],
  [secretIn(new RegExp(String.raw`${SLASHES}([\w-]{20,256})(?=@)`, 'g'), looksRandom), '@'],
  [secretIn(/[Bb]earer ([\w+/=.~-]{16,})/g, (value) => /\d/.test(value)), 'earer '],
  [secretIn(/(?:slack\.com\/services|discord(?:app)?\.com\/api\/webhooks)\/([\w/-]{24,})/g), '.com/'],
  [
    secretIn(
      new RegExp(String.raw`curl .{0,400}?(?<= )(?:-u|--user)[ =]?\\?["']?[^\s:"']{0,128}:${ARGUMENT}`, 'g'),
    ),
    'curl ',
  ],
  [
    secretIn(new RegExp(String.raw`mysql(?:dump|admin)? (?:[^|;&\n]{0,200}? )?-p\\?["']?${ARGUMENT}`, 'g')),
    'mysql',
  ],
];

// No credential, with what gives it away, is shorter.
const MIN_LENGTH = 8;

export const findCredentials: Finder = (text, found) => {
  if (text.length < MIN_LENGTH) return;
  for (const [find, sign] of FINDERS) if (!sign || text.includes(sign)) find(text, found);
};

/** The mask that applies when nothing is configured. */
export const maskCredentials: Mask = maskFrom([['credential', findCredentials]]);
