import { eachMatch, type Finder, matchAt } from './spans.ts';

const BEGIN = /-----BEGIN [A-Z0-9 ]{0,20}PRIVATE KEY(?: BLOCK)?-----/g;
const END = /-----END [A-Z0-9 ]{0,20}PRIVATE KEY(?: BLOCK)?-----/y;
const BASE64_LINE = /(?:[A-Za-z0-9+/=]|\\\/){16,200}/g;
// Between two lines of a key there may be a line number, a diff's sign, quotes, or an encrypted key's headers.
const MAX_GAP = 100;

/** PEM, OpenSSH and PGP private keys, also one that a tool has cut short. */
export const findPrivateKeys: Finder = (text, found) => {
  eachMatch(BEGIN, text, ({ index }) => {
    const bodyStart = BEGIN.lastIndex;
    const dashes = text.indexOf('-----', bodyStart);
    const body = text.slice(bodyStart, dashes < 0 ? undefined : dashes);
    let end = 0;
    BASE64_LINE.lastIndex = 0;
    for (
      let line = BASE64_LINE.exec(body);
      line && line.index - end <= MAX_GAP;
      line = BASE64_LINE.exec(body)
    ) {
      end = BASE64_LINE.lastIndex;
    }
    // Code that parses keys has the first line alone.
    if (end === 0) return;
    // In a diff that removes the key, the last line has one more dash.
    const closed = dashes >= 0 && (matchAt(END, text, dashes) ?? matchAt(END, text, dashes + 1));
    found(index, closed ? END.lastIndex : bodyStart + end);
  });
};
