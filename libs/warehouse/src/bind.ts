import type { Param, Params } from './warehouse.ts';

// Values are bound here and not by ClickHouse: chdb runs bound queries one at a time for the whole process,
// and a server takes them in the URL, which limits their size.

/** Quoted text and comments come first, so that braces inside them are left alone. */
const TOKEN =
  /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`(?:[^`\\]|\\.)*`|--[^\n]*|\/\*.*?\*\/|\{(\w+):\s*([^{}]+)\}/gs;

const LIST_OF_KEYS = /^Array\((?:String|UInt64|Tuple\((?:String, )+(?:String|UInt64)\))\)$/;

function quote(text: string, mark: string): string {
  const escaped = text
    .toWellFormed()
    .replace(/[\\'`\0]/g, (found) => (found === '\0' ? '\\0' : `\\${found}`));
  return mark + escaped + mark;
}

export function identifier(name: string): string {
  return quote(name, '`');
}

export function literal(value: Param, tupleDepth = -1): string {
  if (typeof value === 'string') return quote(value, "'");
  if (value === null) return 'NULL';
  if (typeof value !== 'object') return String(value);
  const items = value.map((item) => literal(item, tupleDepth - 1)).join(',');
  if (tupleDepth !== 0) return `[${items}]`;
  return value.length === 1 ? `tuple(${items})` : `(${items})`;
}

export function bind(sql: string, params: Params = {}): string {
  return sql.replace(TOKEN, (token, name: string | undefined, type: string) => {
    if (name === undefined) return token;
    const value = params[name];
    if (value === undefined) throw new Error(`the query has no value for ${token}`);
    if (type === 'Identifier') return identifier(String(value));
    const arrays = /^((?:Array\()*)Tuple\(/.exec(type)?.[1];
    const tupleDepth = arrays === undefined ? -1 : arrays.length / 'Array('.length;
    const text = literal(value, tupleDepth);
    // ClickHouse casts a long list from text several times faster than it parses one.
    return `_CAST(${LIST_OF_KEYS.test(type) ? literal(text) : text}, ${literal(type)})`;
  });
}

/** Splits a script at the semicolons that end statements. */
export function splitStatements(script: string): string[] {
  const marked = script.replace(new RegExp(`${TOKEN.source}|;`, 'gs'), (token) => {
    if (token === ';') return '\0';
    return /^(--|\/\*)/.test(token) ? ' ' : token;
  });
  return marked
    .split('\0')
    .map((statement) => statement.trim())
    .filter(Boolean);
}

/** The statement's keywords and names, without its quoted text. */
export function withoutQuoted(sql: string): string {
  return sql.replace(TOKEN, (token, name) => (name === undefined ? '' : token));
}
