import { hashText, mix } from '../calls/hash.ts';
import { wordsOf } from '../calls/intent.ts';
import { segments } from './scope.ts';

// What a task is about, read from the paths and words in it. Doubt counts for the agent: a change that
// might belong to the task does.

/** A set of words, each hashed to one character. It keeps the state small and holds none of the user's text. */
export type Terms = string;

const MAX_TERMS = 96;
const MAX_TEXT_LENGTH = 4000;
const MAX_PATH_LENGTH = 200;

const EXTENSION =
  /[^./]\.(?:[cm]?[jt]sx?|pyi?|ipynb|rb|go|rs|java|kts?|scala|swift|c|cc|cpp|h|hpp|cs|php|exs?|erl|hs|lua|dart|r|jl|sh|sql|tf|proto|vue|svelte|html|s?css|mdx?|rst|tex|txt|csv|xlsx|docx|json|ya?ml|toml|ini|cfg|conf|xml|gradle)$/i;
const PRODUCT_NAME = /^(?:node|next|nuxt|vue|react|three|d3|express)\.js$/i;
/** Paths in a pasted stack trace that are not the project's. */
const INSTALLED = /(?:site|dist)-packages|node_modules/;
/** Where a path may be: a slash, or a dot before a short word. */
const PATH_SIGN = /[/\\]|\.[A-Za-z]{1,6}\b/g;
const IN_PATH = Array.from({ length: 128 }, (_, code) => /[\w./\\@:~-]/.test(String.fromCharCode(code)));
/** Chinese and Japanese prose touches the paths in it, so their characters end one. */
const isInPath = (code: number) => (code < 128 ? IN_PATH[code] : code >= 0xc0 && code < 0x2000);
const UNSPACED_PATH = /[\p{L}\p{N}_.-]{1,60}(?:\/[\p{L}\p{N}_-]{1,60}){1,8}\.[a-z]{1,5}/gu;

/** Words that many unrelated paths share. */
const COMMON = new Set(
  'src lib libs app apps pkg packages internal cmd main index test tests spec specs unit docs doc util utils common core config components services modules java com org file files the and for with that this from not into should when then only make add fix new all use'.split(
    ' ',
  ),
);
const SOURCE_ROOT = /^(?:src|lib|app)$/;
/** Changed along with anything: scratch files, change logs and lock files. */
const INCIDENTAL =
  /^\/(?:var\/|private\/)?tmp\/[^/]*$|(?:^|\/)(?:(?:change(?:log|s)|news|debug|te?mp(?![a-z]))[^/]*$|repro(?:duc|[^a-z])|scratch)|^(?:\/\w+\/|\.\/)?(?:test|verify|check)_[^/]*$|[.-]lock(?:\.\w+)?$|\.(?:sum|log|bak|orig|patch|diff)$/i;

const termOf = (word: string) => String.fromCharCode(0x4e00 + (mix(hashText(word), 0) % 0x5000));
const isTelling = (word: string) => word.length > (/^[a-z\d]*$/.test(word) ? 2 : 1) && !COMMON.has(word);
/** "invoices" and "invoice" are one word. */
const singular = (word: string) => (word.length > 3 && word.endsWith('s') ? word.slice(0, -1) : word);
const tellingWords = (text: string) => wordsOf(text).filter(isTelling).map(singular);
const stemOf = (name: string) => name.replace(/(?<=.)\.[^.]*$/, '');

/** Adds words to a set. When it is full the earliest give way. */
export function withTerms(terms: Terms, words: readonly string[]): Terms {
  let added = '';
  for (const word of words) {
    if (added.length === MAX_TERMS) break;
    const term = termOf(word);
    if (!added.includes(term) && !terms.includes(term)) added += term;
  }
  return (added + terms).slice(0, MAX_TERMS);
}

function pathLikeWords(text: string): Set<string> {
  const words = new Set<string>();
  PATH_SIGN.lastIndex = 0;
  while (PATH_SIGN.test(text)) {
    let end = PATH_SIGN.lastIndex;
    let start = end - 1;
    while (start > 0 && isInPath(text.charCodeAt(start - 1))) start--;
    while (end < text.length && isInPath(text.charCodeAt(end))) end++;
    words.add(text.slice(start, end));
    PATH_SIGN.lastIndex = end;
  }
  return words;
}

/** The files and folders that a text names. */
export function pathsIn(text: string): string[] {
  const head = text.slice(0, MAX_TEXT_LENGTH);
  const paths = new Set<string>();
  for (const token of pathLikeWords(head)) {
    if (token.length > MAX_PATH_LENGTH || token.includes('://')) continue;
    const path = token.replace(/(?::\d{1,7}){1,2}:?$|::\w*$|[.:]{1,3}$/, '');
    const isFolder =
      /^[\w.].*\w\/$/.test(path) ||
      /^(?:\.|src|lib|apps?|packages|services|pkg|internal|docs|tests?)\/\w/.test(path);
    if (INSTALLED.test(path)) continue;
    if (isFolder || (EXTENSION.test(path) && !PRODUCT_NAME.test(path))) paths.add(path);
  }
  if (paths.size === 0 && /[\u3040-\ud7af]/.test(head))
    return (head.match(UNSPACED_PATH) ?? []).filter((path) => EXTENSION.test(path));
  return [...paths];
}

/** The words that tie a change to a task: its paths' folders and names first, then its prose. */
export function taskWords(text: string, paths: readonly string[]): string[] {
  const words = paths.flatMap((path) => {
    const folders = segments(path);
    const name = EXTENSION.test(path) ? (folders.pop() as string) : '';
    const nearest = folders.slice(-2);
    // The folders below a source root are other modules, so only the files beside this one go with it.
    const isInRoot = name !== '' && SOURCE_ROOT.test(folders.at(-1) ?? '');
    return [
      `${nearest.join('/')}/${isInRoot ? '.' : ''}`,
      name,
      ...tellingWords(stemOf(name)),
      ...tellingWords(nearest.findLast(isTelling) ?? ''),
    ];
  });
  // The upper folders of a path, often the project's name, would tie everything to the task.
  const prose = paths.reduce((rest, path) => rest.replaceAll(path, ' '), text.slice(0, MAX_TEXT_LENGTH / 4));
  return [...words, ...tellingWords(prose)];
}

/** Names of things in code: `quoted`, snake_case, camelCase, or Capitalised within a sentence. */
export function symbolsIn(text: string): string[] {
  const found = text
    .slice(0, MAX_TEXT_LENGTH / 4)
    .match(
      /(?<=`)\w{3,40}(?=[`(])|(?<![\w/.-])(?:[a-z]{1,20}(?:_|[A-Z])\w{2,30}|(?<=[a-z,] )[A-Z][a-z]\w{3,30})(?![\w/]|\.\w)/g,
    );
  return [...new Set(found)];
}

/** Functions of more than one word that a short edit names only once, and so on only one of its sides. */
export function functionsChanged(change: string): string[] {
  if (change.length > MAX_TEXT_LENGTH / 4) return [];
  const names = change.match(/(?<![\w.\\])[A-Za-z][a-z]{0,20}[_A-Z]\w{2,30}(?=\()/g) ?? [];
  return names.filter((name) => change.indexOf(name) === change.lastIndexOf(name));
}

export const fileName = (path: string): string => segments(path).at(-1) ?? '';

/** A failing test says what to achieve, not where. */
export const isTest = (path: string): boolean => /(?:^|[/\\_.])(?:tests?|specs?)[/\\_.](?!md$)/i.test(path);

/** A file that a task may name as something to read: a specification, a list, a log. */
export const isDocument = (path: string): boolean =>
  /\.(?:mdx?|rst|txt|csv|xlsx|docx|json|ya?ml)$/i.test(path);

export const isIncidental = (path: string): boolean => INCIDENTAL.test(path);

/** Whether a path is in or under a folder of the task, or shares a telling word with it. */
export function isRelated(path: string, terms: Terms): boolean {
  const has = (word: string) => terms.includes(termOf(word));
  const folders = segments(path);
  const name = folders.pop() ?? '';
  if (has(name) || (folders.length === 0 && has('/'))) return true;
  if (has(`${folders.at(-1)}/.`) || has(`${folders.slice(-2).join('/')}/.`)) return true;
  if (folders.some((folder, i) => has(`${folder}/`) || (i > 0 && has(`${folders[i - 1]}/${folder}/`))))
    return true;
  // The top of an absolute path is the same for every file, and often the project's name.
  const own = path.startsWith('/') ? folders.slice(2).slice(-2) : folders;
  return [...own, stemOf(name)].flatMap(tellingWords).some(has);
}
