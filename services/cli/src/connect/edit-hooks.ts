import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { UsageError } from '@trimtab/events';
import { fromShell, type HookSettings } from '@trimtab/hook';
import {
  findNodeAtLocation,
  getNodePath,
  getNodeValue,
  type JSONPath,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';

// Edits the text of a settings file in place, so that its comments, order and indentation stay.

const COMMENT_OR_COMMA = /\/\/.*|\/\*[\s\S]*?\*\/|,/g;

const childrenOf = (node: Node | undefined) => node?.children ?? [];
const keyOf = (property: Node): string => property.children?.[0]?.value;
const withoutComma = (gap: string) => gap.replace(COMMENT_OR_COMMA, (found) => (found === ',' ? '' : found));
const endOf = (node: Node) => node.offset + node.length;

/** Throws UsageError for text that cannot safely be edited. */
function parse(text: string): Node {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (first) {
    const line = text.slice(0, first.offset).split('\n').length;
    const problem = printParseErrorCode(first.error).replace(/\B[A-Z]/g, ' $&');
    throw new UsageError(`line ${line} is not valid JSON: ${problem.toLowerCase()}`);
  }
  if (root?.type !== 'object') throw new UsageError('it must hold a JSON object');
  const hooks = findNodeAtLocation(root, ['hooks']);
  if (hooks && hooks.type !== 'object') throw new UsageError('"hooks" must be an object');
  // The agent would read the last of two, and an edit would go into the first.
  const keys = [...childrenOf(root).filter((one) => keyOf(one) === 'hooks'), ...childrenOf(hooks)].map(keyOf);
  const repeated = keys.find((key, index) => keys.indexOf(key) !== index);
  if (repeated) throw new UsageError(`"${repeated}" is there twice`);
  return root;
}

const nodeAt = (text: string, path: JSONPath) => findNodeAtLocation(parse(text), path);

/** The words of a hook's command, if it runs Trimtab's hook for this agent from any folder. */
function ownCommand(hook: Node, agentName: string): string[] | undefined {
  const line = (findNodeAtLocation(hook, ['command']) ?? findNodeAtLocation(hook, ['bash']))?.value;
  const words = typeof line === 'string' ? fromShell(line) : [];
  const at = words.indexOf('hook');
  return words[at + 1] === agentName && basename(words[at - 1] ?? '').startsWith('trimtab')
    ? words
    : undefined;
}

/** Each of our hooks: its whole entry, or the hook alone where it shares a group with another's. */
function findOwn(text: string, agentName: string) {
  return childrenOf(nodeAt(text, ['hooks'])).flatMap((property) => {
    const [, entries] = childrenOf(property);
    return (entries?.type === 'array' ? childrenOf(entries) : []).flatMap((entry) => {
      const group = findNodeAtLocation(entry, ['hooks']);
      const hooks = group ? childrenOf(group) : [entry];
      const own = hooks.flatMap((node) => {
        const command = ownCommand(node, agentName);
        return command ? [{ event: keyOf(property), node, command, isEntry: false }] : [];
      });
      return own[0] && own.length === hooks.length ? [{ ...own[0], node: entry, isEntry: true }] : own;
    });
  });
}

/** The events that run Trimtab's hook, each with its command. */
export const ownHooks = (text: string, agentName: string) =>
  findOwn(text, agentName).map(({ event, command }) => ({ event, command }));

/** The file's own style, at the indentation of the line where `beside` begins. */
function layoutOf(text: string, beside: Node) {
  const unit = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const margin = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', beside.offset) + 1))?.[0];
  const lineBreak = `${text.includes('\r\n') ? '\r\n' : '\n'}${margin}`;
  return {
    lineBreak,
    print: (value: unknown) => JSON.stringify(value, null, unit).replaceAll('\n', lineBreak),
  };
}

// The library's own edits would move the comments beside a value, or remove them.

function replace(text: string, node: Node, value: unknown): string {
  return text.slice(0, node.offset) + layoutOf(text, node).print(value) + text.slice(endOf(node));
}

/** Adds the one item of `addition`, a list or an object, to the end of its like. */
function append(text: string, container: Node, addition: object): string {
  const last = childrenOf(container).at(-1);
  const [from, to] = [last ? endOf(last) : container.offset + 1, endOf(container) - 1];
  const comments = text.slice(from, to).trimEnd();
  const hasComma = withoutComma(comments) !== comments;
  const { lineBreak, print } = layoutOf(text, container);
  const item = print(addition).slice(1, -1).trimEnd();
  const added = hasComma ? `${comments}${item},` : `${last ? ',' : ''}${comments}${item}`;
  return text.slice(0, from) + added + lineBreak + text.slice(to);
}

/** Adds to the list or object at this path, and makes those on the way that are not there. */
function add(text: string, path: readonly string[], addition: object): string {
  const container = nodeAt(text, [...path]);
  return container
    ? append(text, container, addition)
    : add(text, path.slice(0, -1), { [String(path.at(-1))]: addition });
}

/** Takes out a value and one comma beside it. */
function remove(text: string, path: JSONPath): string {
  const value = nodeAt(text, path) as Node;
  const node = value.parent?.type === 'property' ? value.parent : value;
  const siblings = childrenOf(node.parent);
  const previous = siblings[siblings.indexOf(node) - 1];
  const gapStart = previous ? endOf(previous) : (node.parent as Node).offset + 1;
  const gapEnd = siblings[siblings.indexOf(node) + 1]?.offset ?? endOf(node.parent as Node) - 1;
  const [before, after] = [text.slice(gapStart, node.offset), text.slice(endOf(node), gapEnd)];
  const tail = withoutComma(after);
  const head = tail === after ? withoutComma(before) : before;
  // The line break after a comment must stay, unless the rest brings one of its own.
  const gap = (/^\r?\n/.test(tail) ? head.trimEnd() : head) + tail;
  return text.slice(0, gapStart) + (siblings.length === 1 && !gap.trim() ? '' : gap) + text.slice(gapEnd);
}

function removeIfEmpty(text: string, path: JSONPath): string {
  const node = nodeAt(text, path);
  return node?.length === 2 && node.children?.length === 0 ? remove(text, path) : text;
}

/** The text with exactly these of Trimtab's hooks, and everything else as it was. Throws UsageError. */
export function withHooks(source: string, agentName: string, { hooks, version }: HookSettings): string {
  let text = source;
  // One entry for each event stays in its place, since Codex remembers the hooks that it trusts by their places.
  const own = findOwn(text, agentName);
  const isKept = (hook: (typeof own)[number]) =>
    Object.hasOwn(hooks, hook.event) &&
    hook === own.find(({ event, isEntry }) => event === hook.event && isEntry);
  for (const { node, event } of own.filter((hook) => !isKept(hook)).reverse()) {
    text = remove(text, getNodePath(node));
    text = removeIfEmpty(removeIfEmpty(text, ['hooks', event]), ['hooks']);
  }

  if (version && !nodeAt(text, ['version'])) text = add(text, [], { version });
  for (const [event, [entry]] of Object.entries(hooks)) {
    const entries = nodeAt(text, ['hooks', event]);
    if (entries && entries.type !== 'array') throw new UsageError(`"hooks.${event}" must be a list`);
    const kept = findOwn(text, agentName).find((hook) => hook.event === event)?.node;
    if (!kept) text = add(text, ['hooks', event], [entry]);
    else if (!isDeepStrictEqual(structuredClone(getNodeValue(kept)), entry))
      text = replace(text, kept, entry);
  }
  // An edit that broke the file must not be written.
  parse(text);
  return text;
}
