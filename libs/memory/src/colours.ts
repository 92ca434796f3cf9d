/** ESC itself, or as JSON, Python and shells spell it. */
const ESC = String.raw`(?:\x1b|\\u001[bB]|\\x1[bB]|\\033)`;
/** Colours, styles and links, which a terminal shows nothing for. ClickHouse reads this pattern too. */
export const COLOUR = String.raw`${ESC}(?:\[[\d;:]{0,64}m|\[K|\(B|\]8;[^\x07\x1b\\\s]{0,500}(?:\x07|\x1b\\))`;
/** Moves of the cursor and the like. */
export const CURSOR = String.raw`${ESC}\[[0-?]{0,32}[@-~]`;

const COLOURS = new RegExp(COLOUR, 'g');
const CURSORS = new RegExp(CURSOR, 'g');

/** The words that a terminal would show. A colour may change inside a word, as where grep marks a match. */
export const withoutColours = (text: string): string => text.replace(COLOURS, '').replace(CURSORS, ' ');
