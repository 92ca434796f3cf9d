import { termsOf } from './terms.ts';

/** The commonest words of English, German, French and Spanish, which two prompts share whatever they ask. */
const FUNCTION_WORDS = new Set(
  `a about all an and any are as at be but by can could do does for from has have how i if in into is it its me my no
  not of on or our please s should so some t than that the their them then there these this to up us was we what when
  where which who why will with would you your
  auf bitte das dem den der die ein eine fur ich ist mit nach und von zu
  au dans de des du en est et je l la le les pour que sur un une
  al con del el es los las para por se una y`.split(/\s+/),
);

export function contentWords(text: string): Set<string> {
  const { words } = termsOf(text);
  const telling = words.filter((word) => !FUNCTION_WORDS.has(word));
  return new Set(telling.length > 0 ? telling : words);
}

/** From 0 to 1: the share of the shorter text's content words that the other has too. */
export function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  const [shorter, longer] = a.size <= b.size ? [a, b] : [b, a];
  return [...shorter].filter((word) => longer.has(word)).length / Math.max(1, shorter.size);
}
