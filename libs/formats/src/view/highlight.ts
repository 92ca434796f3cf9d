const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (char) => ESCAPES[char] as string);
}

// A log does not say which language its code is in, so this marks only what Python, shell, JavaScript and
// JSON have in common. An escaped quote opens no string, or each one would start another long search.
const TOKENS = new RegExp(
  [
    /(?<comment>(?<!\S)(?:#|\/\/) .*)/,
    /(?<string>(?<!\\)"(?:[^"\\\n]|\\.){0,2000}"|(?<!\w{2}|\\)'(?:[^'\\\n]|\\.){0,2000}')/,
    /(?<number>(?<![\w.-])\d+(?:\.\d+)?(?![\w.-]))/,
    /(?<keyword>(?<![\w./-])(?:and|as|async|await|class|const|def|do|done|elif|else|except|export|false|False|fi|for|from|function|if|import|in|lambda|let|None|not|null|or|raise|return|then|true|True|try|while|with|yield)(?![\w./-]))/,
    /(?<call>\b[A-Za-z_]\w{0,100}(?=\())/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

/** Code as HTML. */
export function highlight(code: string): string {
  let html = '';
  let at = 0;
  for (const match of code.matchAll(TOKENS)) {
    const kind = Object.entries(match.groups ?? {}).find(([, text]) => text !== undefined)?.[0];
    html += `${escapeHtml(code.slice(at, match.index))}<span class="${kind}">${escapeHtml(match[0])}</span>`;
    at = match.index + match[0].length;
  }
  return html + escapeHtml(code.slice(at));
}
