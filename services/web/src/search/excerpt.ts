const MAX_TERMS = 32;
const LEAD_IN = 60;

export interface Piece {
  readonly text: string;
  readonly matched: boolean;
}

function patternOf(query: string): RegExp | undefined {
  const terms = [...new Set(query.toLowerCase().match(/[\p{L}\p{N}\p{M}]+/gu))].slice(0, MAX_TERMS);
  // A term in Latin script must be a whole word; other scripts may have no spaces between theirs.
  const patterns = terms.map((term) => (/^[a-z\d]+$/.test(term) ? `(?<![a-z\\d])${term}(?![a-z\\d])` : term));
  return terms.length > 0 ? new RegExp(`(${patterns.join('|')})`, 'giu') : undefined;
}

/** The stretch of a text that has the most of the query's words, cut into what matches and what does not. */
export function excerpt(whole: string, query: string, length: number): Piece[] {
  const text = whole.replace(/\s+/g, ' ').trim();
  const pattern = patternOf(query);
  const hits = pattern ? [...text.matchAll(pattern)].slice(0, 500) : [];
  let [start, most] = [0, 0];
  for (const from of [0, ...hits.map(({ index }) => Math.max(0, index - LEAD_IN))]) {
    const within = hits.filter(({ index, 0: word }) => index >= from && index + word.length <= from + length);
    const distinct = new Set(within.map(([word]) => word.toLowerCase())).size;
    if (distinct > most) [start, most] = [from, distinct];
  }
  start = Math.max(0, Math.min(start, text.length - length));
  const end = start + length;
  const shown = `${start > 0 ? '…' : ''}${text.slice(start, end).toWellFormed()}${end < text.length ? '…' : ''}`;
  return (pattern ? shown.split(pattern) : [shown]).map((part, index) => ({
    text: part,
    matched: index % 2 === 1,
  }));
}
