// Gemini CLI and Qwen Code expand $NAME anywhere in their settings, even between quotes, so a quote follows each $.
const quoted = (word: string) =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''").replaceAll('$', () => "$''")}'`;

export const toShell = (command: readonly string[]) => command.map(quoted).join(' ');

const WORD = /(?:'[^']*'|"[^"]*"|\\.|[^\s'"\\])+/g;
const QUOTING = /'([^']*)'|"([^"]*)"|\\(.)/g;

/** The words of a plain shell command, such as `toShell` writes. */
export const fromShell = (line: string) =>
  (line.match(WORD) ?? []).map((word) => word.replace(QUOTING, '$1$2$3'));
