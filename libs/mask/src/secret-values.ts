/** How surely a name says that its value is a secret. A `token` may as well be a parser's. */
export type Telling = 'surely' | 'perhaps';

/** Every telling name ends in one of these. */
export const TELLING_END =
  'pass(?:word|wd|phrase)?|pwd|secret|token|key(?:.base)?|auth(?:orization)?|cookie|credentials?|sig(?:nature)?';

const SURELY =
  /(?:pass(?:word|wd|phrase)|secret|(?:api|secret|access|private|signing|encryption|master|account|license|subscription)_?key(?:_base)?|(?:api|auth|access|refresh|bearer|session|security|private|bot)_?token|_pwd)$/;
const PERHAPS = /(?:token|authorization|cookie|(?:^|_)(?:pass|pwd|auth|credentials?|sig)|amz_signature)$/;
const VARIABLE = /^[A-Z][A-Z\d_]*$/;

export function tellingOf(name: string): Telling | undefined {
  const words = name
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replace(/[ .-]/g, '_')
    .toLowerCase();
  if (SURELY.test(words) || (VARIABLE.test(name) && /_(?:TOKEN|PASS)$/.test(name))) return 'surely';
  if (/(?:page|next|continuation|sync|public)_?(?:token|key)$/.test(words)) return undefined;
  return PERHAPS.test(words) || (VARIABLE.test(name) && name.endsWith('_KEY')) ? 'perhaps' : undefined;
}

/** Stands for a secret without being one: $VAR, ${{ x }}, {x}, <x>, %s, ****, or our own marker. */
const PLACEHOLDER =
  /^(?:\$[{(]|\$[A-Z_][A-Z\d_]*$|\$[a-z_]+$|\{.*\}$|\{\{|<.*>$|%\(?\w*\)?s$|%\w+%$|\[masked |[*x.•…]+$|your[_ -]|[\s\\]*$)/i;

export function isPlaceholder(value: string): boolean {
  return PLACEHOLDER.test(value);
}

export function looksRandom(value: string): boolean {
  if (value.length < 16 || !/^[\w+/=.:%~|\\-]+$/.test(value) || /^[.~]?\/[a-z]+\//.test(value)) return false;
  const mixed = /\d[A-Za-z]/.test(value) && /[A-Za-z]\d/.test(value);
  return mixed || (value.length >= 24 && /\d/.test(value) && /[A-Za-z]{8}/.test(value));
}
