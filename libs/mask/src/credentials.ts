import { findAssignments, hasTellingName } from './assignments.ts';
import { type Mask, maskFrom, type Rule } from './mask.ts';
import { findNamedValues } from './named-values.ts';
import { findPrivateKeys } from './private-keys.ts';
import { isPlaceholder, looksRandom } from './secret-values.ts';
import { eachMatch, type Finder } from './spans.ts';
import { findTokens, hasTokenShape } from './tokens.ts';

/** Finds a pattern whose match ends with its one group, the secret. */
function secretIn(pattern: RegExp, isSecret: (value: string) => boolean = () => true): Finder {
  return (text, found) =>
    eachMatch(pattern, text, ({ 1: value = '' }) => {
      if (!isPlaceholder(value) && isSecret(value))
        found(pattern.lastIndex - value.length, pattern.lastIndex);
    });
}

const findNamed: Finder = (text, found) => {
  findAssignments(text, found);
  findNamedValues(text, found);
};

const SLASHES = String.raw`:(?:\/\/|\\\/\\\/)`;
const ARGUMENT = String.raw`([^\s"'\\]{1,256})`;

const URL_PASSWORD = String.raw`${SLASHES}[^\s:/"'\\[]{0,256}:(?!\d{1,5}[/?,])([^\s/"\\]{1,256}(?=@)|[^\s@"'\\]{1,256}(?=@))`;
// The search for a command's flag ends at the next such command, which has a search of its own.
const CURL_PASSWORD = String.raw`curl (?:(?!curl ).){0,400}?(?<= )(?:-u|--user)[ =]?\\?["']?[^\s:"']{0,128}:${ARGUMENT}`;
const MYSQL = 'mysql(?:dump|admin)? ';
const MYSQL_PASSWORD = String.raw`${MYSQL}(?:(?:(?!${MYSQL})[^|;&\n]){0,200}? )?-p\\?["']?${ARGUMENT}`;

// No credential, with what gives it away, is shorter.
const MIN_LENGTH = 8;

const holds = (sign: string) => (text: string) => text.includes(sign);

const hasUserInUrl = (text: string) => text.includes('@') && /:\/\/[^\s/:@]*[:@]/.test(text);

const FINDERS: readonly (readonly [Finder, Rule['mayFind']])[] = [
  [findTokens, hasTokenShape],
  [findNamed, hasTellingName],
  [findPrivateKeys, holds('PRIVATE KEY')],
  // A password may hold a slash, but `host:8080/path@x` has none.
  [secretIn(new RegExp(URL_PASSWORD, 'g')), hasUserInUrl],
  [secretIn(new RegExp(String.raw`${SLASHES}([\w-]{20,256})(?=@)`, 'g'), looksRandom), hasUserInUrl],
  [secretIn(/[Bb]earer ([\w+/=.~-]{16,})/g, (value) => /\d/.test(value)), holds('earer ')],
  [secretIn(/(?:slack\.com\/services|discord(?:app)?\.com\/api\/webhooks)\/([\w/-]{24,})/g), holds('.com/')],
  [secretIn(new RegExp(CURL_PASSWORD, 'g')), holds('curl ')],
  [secretIn(new RegExp(MYSQL_PASSWORD, 'g')), holds('mysql')],
];

export const CREDENTIAL_RULES: readonly Rule[] = FINDERS.map(([find, mayFind]) => ({
  name: 'credential',
  find,
  mayFind: (text) => text.length >= MIN_LENGTH && mayFind(text),
}));

/** The mask that applies when nothing is configured. */
export const maskCredentials: Mask = maskFrom(CREDENTIAL_RULES);
