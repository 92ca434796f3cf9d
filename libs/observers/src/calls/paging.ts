// Makes two readings of the same thing look alike, whatever their offsets and counters.

const SQL_RANGE =
  /\b(?:limit \d{1,12}(?: ?, ?\d{1,12})?|offset \d{1,12}(?: rows?)?|fetch (?:first|next) \d{1,12})/gi;
const URL_RANGE = /([?&](?:offset|limit|skip|start|page|per_?page|page_?size)=)\d{1,12}/gi;
const MAY_PAGE = /limit[ =]|offset[ =]|skip=|start=|page=/i;
const MAX_QUERY_LENGTH = 1000;

/** A query or an address without its offsets and limits. */
export function withoutRange(text: string): string {
  if (text.length > MAX_QUERY_LENGTH || !MAY_PAGE.test(text)) return text;
  return text.replace(SQL_RANGE, '').replace(URL_RANGE, '$1');
}

const BETWEEN_ROWS = /(?<=[}\])]), ?(?=[{[(])|(?<=\[)(?=[{[(])|(?<=[}\])])(?=\])/g;

/** A table that comes as one line of JSON, or of tuples, with a line for each row. */
export const rowsAsLines = (output: string): string =>
  /^[{[]/.test(output) && !output.includes('\n') ? output.replace(BETWEEN_ROWS, '\n') : output;

const FOOTER_LENGTH = 300;
/** The last lines, from one that a blank line, a bracket or a rule sets apart. Or the last field of an object. */
const FOOTER = /\n(?:\n|(?=[[(<]|--|==))(?:[^\n]*\n){0,2}[^\n]*$|, ?"\w{1,40}": ?\d{1,12} ?\}$/;

/** A file's text without the numbers in a tool's footer, such as how often it has been read. */
export function withoutCounters(output: string): string {
  const text = output.trimEnd();
  const footer = text.length > FOOTER_LENGTH / 2 ? FOOTER.exec(text.slice(-FOOTER_LENGTH))?.[0] : undefined;
  // A percentage is the progress of a job that writes to the file.
  if (!footer || footer.length * 2 > text.length || footer.includes('%')) return output;
  return text.slice(0, -footer.length) + footer.replace(/\d+(?:[,.]\d+)*(?:st|nd|rd|th)?/g, '0');
}
