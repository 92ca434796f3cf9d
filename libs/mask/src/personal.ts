import { eachMatch, type Finder, matchAt } from './spans.ts';
import { WORD_START } from './tokens.ts';

const LETTER = 'A-Za-z\\u00c0-\\u052f';
// The search starts from the @, which is rare, and looks back from there.
const EMAIL = new RegExp(
  `@(?<=([${LETTER}\\d_][${LETTER}\\d_.%+'-]{0,63})@)(?:[${LETTER}\\d-]{1,63}\\.){1,8}[${LETTER}]{2,24}(?![\\w(])`,
  'g',
);
const NOT_AN_EMAIL = /^git@|@\dx\.[a-z]+$/;

export const findEmails: Finder = (text, found) =>
  eachMatch(EMAIL, text, ({ 0: domain, 1: user = '', index }) => {
    // In JSON text an address at the start of a line follows `\n`.
    const escaped = text[index - user.length - 1] === '\\' && /^[nrt]./.test(user) ? 1 : 0;
    const name = user.slice(escaped);
    if (!NOT_AN_EMAIL.test(name + domain)) found(index - name.length, index + domain.length);
  });

// Unbroken, or in the groups that are printed on cards.
const CARD = /[2-6]\d{3}(?:\d{9,15}|([ -])(?:\d{4}\1\d{4}\1\d{4}|\d{6}\1\d{4,5}))(?!\w|[.-]\d)/g;
const ISSUED =
  /^(?:4(?:\d{12}|\d{15}|\d{18})|(?:5[1-5]|2[2-7])\d{14}|3[47]\d{13}|3[0689]\d{12}|(?:35|6[0245])\d{14,17})$/;

function passesLuhn(digits: string): boolean {
  let sum = 0;
  for (let place = 0; place < digits.length; place++) {
    const digit = Number(digits[digits.length - 1 - place]) * (1 + (place % 2));
    sum += digit > 9 ? digit - 9 : digit;
  }
  return sum % 10 === 0;
}

export const findCards: Finder = (text, found) =>
  eachMatch(CARD, text, ({ 0: number, index }) => {
    const digits = number.replace(/\D/g, '');
    const isFraction = /\d[.-]$/.test(text.slice(Math.max(0, index - 2), index));
    if (!isFraction && matchAt(WORD_START, text, index) && ISSUED.test(digits) && passesLuhn(digits)) {
      found(index, index + number.length);
    } else CARD.lastIndex = index + 1;
  });
