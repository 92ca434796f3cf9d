import { secretUnder, type TellingName, tellingNameAt } from './assignments.ts';
import { escapedPositions, insideOf, JSON_NUMBER, JSON_STRING, unescaped } from './json-tokens.ts';
import { TELLING_END } from './secret-values.ts';
import { eachMatch, type Finder } from './spans.ts';

/** A string or a word, with its colon if it is a key; a number; or a bracket. */
const TOKEN = new RegExp(String.raw`(${JSON_STRING}|[A-Za-z_][\w-]*)(\s*:)?|${JSON_NUMBER}|[[\]{}]`, 'g');
const NAME_END = new RegExp(String.raw`(?:${TELLING_END})(?:["']|\s*:\s*[[{])|\\u00[4-7]`, 'i');
const LITERAL = /^(?:true|false|null|None|True|False)$/;

// Headers, variables and attributes often come as {name, value}, in either order and any case style.
const LABEL_KEY = /^(?:parameter|header|option|variable)?_?(?:name|key)$/i;
const VALUE_KEY = /^(?:parameter|header|option|variable|string)?_?values?$/i;
/** In a list of arguments or of headers, these name the item after them. */
const NAMES_NEXT_ITEM = /^(?:--[\w-]+|(?:proxy-)?authorization|(?:set-)?cookie)$/i;

/** The name that some values go by. It is filled in later where a label follows its value. */
interface Naming {
  name?: TellingName | undefined;
  /** Applies where there is no name, as in {"password": {"value": ...}}. */
  readonly outer?: Naming;
}

/** An open list or object. */
interface Container {
  readonly isList: boolean;
  /** Of a list's items, or of an object's `value`. */
  shared: Naming;
  /** The first of its keys that is a label's or a value's. */
  firstKey?: string;
}

/** A string or a number. */
interface Scalar {
  readonly start: number;
  readonly inside: string;
  readonly naming: Naming;
}

const UNNAMED: Naming = {};
const nameIn = (text: string) => tellingNameAt(text, text.length);

/** The naming of the value after a key. `previous` is the string just before the key, if there is one. */
function namingAfterKey(open: Container, key: string, previous: string): Naming {
  const isValue = VALUE_KEY.test(key);
  if (open.isList || !(isValue || LABEL_KEY.test(key))) return { name: nameIn(key) };
  // Without braces, as in YAML, a key that comes again begins the next pair.
  if (key === open.firstKey) open.shared = {};
  open.firstKey ??= key;
  if (!isValue) return { name: nameIn(key) };
  // Whatever its own key, a string just before `value` is a label too.
  open.shared.name ??= nameIn(previous);
  return open.shared;
}

function scalarsIn(text: string): Scalar[] {
  const scalars: Scalar[] = [];
  const labelled: Naming[] = [];
  const outer: Container[] = [];
  // Text that has lost its head begins inside an object.
  let open: Container = { isList: false, shared: {} };
  let key: { readonly text: string; readonly end: number; readonly naming: Naming } | undefined;
  let previous = '';

  eachMatch(TOKEN, text, ({ 0: token, 1: word = '', 2: colon, index }) => {
    const isString = /^["']/.test(word);
    const inside = isString ? insideOf(word) : word || token;
    const content = unescaped(inside);
    const ownKey = key && text.slice(key.end, index).trim() === '' ? key : undefined;
    let naming = ownKey?.naming ?? (open.isList ? open.shared : UNNAMED);
    if (open.isList && !naming.name && NAMES_NEXT_ITEM.test(previous)) naming = { name: nameIn(previous) };
    key = undefined;

    if (colon)
      key = { text: content, end: index + token.length, naming: namingAfterKey(open, content, previous) };
    else if (token === '[' || token === '{') {
      outer.push(open);
      open = token === '[' ? { isList: true, shared: naming } : { isList: false, shared: { outer: naming } };
      if (token === '{') labelled.push(open.shared);
    } else if (token === ']' || token === '}') open = outer.pop() ?? { isList: false, shared: {} };
    else if (word && !isString) {
      // This is code or prose, so a list that was cut short does not take in the rest of the text.
      if (open.isList && !LITERAL.test(word)) open.shared = UNNAMED;
    } else {
      if (naming !== UNNAMED) scalars.push({ start: isString ? index + 1 : index, inside, naming });
      if (ownKey && !open.isList && LABEL_KEY.test(ownKey.text)) open.shared.name ??= nameIn(content);
    }
    previous = isString && !colon ? content : '';
  });

  for (const naming of labelled) naming.name ??= naming.outer?.name;
  return scalars;
}

/** Values that JSON's structure ties to a telling name: the items of a list, or a value beside its label. */
export const findNamedValues: Finder = (text, found) => {
  if (!NAME_END.test(text)) return;
  for (const { start, inside, naming } of scalarsIn(text)) {
    const secret = naming.name && secretUnder(naming.name, unescaped(inside));
    if (!secret) continue;
    const positionOf = escapedPositions(inside);
    found(start + positionOf(secret.start), start + positionOf(secret.end));
  }
};
