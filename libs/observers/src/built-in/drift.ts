import type { ToolInvoked } from '@trimtab/events';
import { pathsOf } from '../calls/intent.ts';
import { memoize } from '../calls/memoize.ts';
import type { ToolCall } from '../calls/tool-call.ts';
import type { ObserverContext } from '../context.ts';
import { trusted } from '../guard.ts';
import type { Observer, Report } from '../observer.ts';
import { FLAG, readSettings, wholeNumber } from '../setting-rules.ts';
import { cite } from './evidence.ts';
import { inScope } from './scope.ts';
import {
  fileName,
  functionsChanged,
  isDocument,
  isIncidental,
  isRelated,
  isTest,
  pathsIn,
  symbolsIn,
  type Terms,
  taskWords,
  withTerms,
} from './task-files.ts';

export interface DriftSettings {
  /** Files changed away from those that the task names. Default 4. */
  readonly files?: number;
  /** Files changed outside a declared scope. Default 2. */
  readonly files_outside_scope?: number;
  readonly suggestions?: boolean;
}

const MAX_FILES = 8;
const RULES = {
  files: wholeNumber(1, MAX_FILES),
  files_outside_scope: wholeNumber(1, MAX_FILES),
  suggestions: FLAG,
};
const DEFAULTS = { files: 4, files_outside_scope: 2, suggestions: true };

const MAX_SCOPE_ENTRIES = 64;
const MAX_PATH_LENGTH = 200;
const MAX_NAMED = 3;
const MAX_SYMBOLS = 8;
const MAX_RENAMED = 4;
/** Changes to the task's own files, in a row, that show the agent to be back on it. */
const CHANGES_TO_RETURN = 2;
/** Calls after which a stray change is history. */
const MAX_AGE_CALLS = 20;
/** A shorter message, such as "yes, go on", sets no new task. */
const NEW_REQUEST_LENGTH = 30;
const WHOLE_PROJECT =
  /\b(?:everywhere|throughout|(?:across|whole|entire) (?:the )?(?:repo|code|project|app)|(?:repo(?:sitory)?|project)-wide|(?:all|every) (?:\w+ ){0,2}(?:callers?|call sites?|usages?|uses|files?|modules?|packages?|references?|imports?))/i;

type Stray = readonly [callIndex: number, path: string];

/** What a call's arguments say. It is read once, since one command may change hundreds of files. */
interface Edit {
  readonly text: string;
  mentions(symbol: string): boolean;
}

interface Memory {
  readonly scope?: readonly string[];
  /** Left out while the task's extent is unknown. */
  readonly task?: {
    readonly named: readonly string[];
    readonly terms: Terms;
    readonly symbols: readonly string[];
    /** Only documents are named, and none has been changed: they may be the brief, not the subject. */
    readonly is_unconfirmed?: boolean;
  };
  /** Files that errors have pointed to. */
  readonly leads?: Terms;
  /** Functions that changes to the task's files have added or taken away. */
  readonly renamed?: readonly string[];
  readonly strays?: readonly Stray[];
  readonly changes_back?: number;
}

export function drift(given: DriftSettings = {}): Observer<Memory> {
  const settings = readSettings('drift', given, RULES, DEFAULTS);
  return trusted({
    name: 'Drift',
    lasting: ['scope', 'task'],
    defaultTrigger: { on_every_call: true, on_change: true },
    remember(context) {
      const { event, memory } = context;
      if (event.type === 'tool_invoked')
        return memory?.scope || memory?.task ? withCall(memory, event, context) : memory;
      if (event.type === 'message')
        return event.role === 'user' ? withRequest(memory, event.content, context) : memory;
      if (event.type === 'scope_updated') return withScope(memory, event.scope, context);
      if (event.type !== 'session_started') return memory;
      return withRequest(
        event.scope.length > 0 ? withScope(memory, event.scope, context) : memory,
        event.task ?? '',
        context,
      );
    },
    // A wider task or scope withdraws the alarm before the next prompt.
    hasChanged: ({ standing, memory }) => standing !== undefined && !memory?.strays,
    observe({ memory }) {
      const needed = memory?.scope ? settings.files_outside_scope : settings.files;
      if (!memory?.strays || memory.strays.length < needed) return undefined;
      const severity = memory.strays.length >= needed * 2 ? 'warning' : 'caution';
      return { pattern: 'drift', severity, report: () => report(memory, settings.suggestions) };
    },
  });
}

function withScope(memory: Memory | undefined, scope: readonly string[], context: ObserverContext): Memory {
  // Holding part of a scope would make the rest look like drift, so one that is too large allows everything.
  const fits = scope.length <= MAX_SCOPE_ENTRIES && scope.every((entry) => entry.length <= MAX_PATH_LENGTH);
  const entries = fits ? scope.map((entry) => context.quote(entry, MAX_PATH_LENGTH)) : ['**'];
  return { task: memory?.task, scope: scope.length > 0 ? entries : undefined };
}

function withRequest(
  memory: Memory | undefined,
  request: string,
  context: ObserverContext,
): Memory | undefined {
  const { scope, task } = memory ?? {};
  const unmasked = pathsIn(request);
  const namesFiles = unmasked.some((path) => task !== undefined || !isTest(path));
  if (!namesFiles && request.length < NEW_REQUEST_LENGTH && !WHOLE_PROJECT.test(request)) {
    return task
      ? { ...memory, task: { ...task, terms: withTerms(task.terms, taskWords(request, [])) } }
      : memory;
  }
  if (!namesFiles || WHOLE_PROJECT.test(request)) return scope && { ...memory, task: undefined };
  const text = context.quote(request, Number.POSITIVE_INFINITY);
  const paths = text === request ? unmasked : pathsIn(text);
  return {
    scope,
    task: {
      is_unconfirmed: paths.every(isDocument) || undefined,
      named: [...new Set([...paths, ...(task?.named ?? [])])].slice(0, MAX_NAMED),
      terms: withTerms(task?.terms ?? '', taskWords(text, paths)),
      symbols: [...new Set([...symbolsIn(text), ...(task?.symbols ?? [])])].slice(0, MAX_SYMBOLS),
    },
  };
}

function withCall(before: Memory, event: ToolInvoked, context: ObserverContext): Memory {
  const { call_index, effect, error_hash } = context.state.window.calls.at(-1) as ToolCall;
  let memory = before;
  const newest = memory.strays?.at(-1);
  if (newest && call_index - newest[0] > MAX_AGE_CALLS) memory = { ...memory, strays: undefined };
  if (error_hash) {
    if (memory.scope || effect !== 'unknown') return memory;
    const leads = withTerms(memory.leads ?? '', pathsIn(event.output).map(fileName));
    return leads === (memory.leads ?? '') ? memory : { ...memory, leads };
  }
  if (effect !== 'change') return memory;
  const text = memory.scope ? '' : JSON.stringify(event.params ?? '');
  const edit = { text, mentions: memoize((symbol) => text.includes(symbol)) };
  for (const given of pathsOf(event)) {
    const path = context.quote(given, MAX_PATH_LENGTH);
    if (!isIncidental(path)) memory = withChange(memory, [call_index, path], edit, context);
  }
  return memory;
}

function withChange(memory: Memory, change: Stray, edit: Edit, context: ObserverContext): Memory {
  const { scope, task } = memory;
  const [, path] = change;
  if (scope) return inScope(path, scope) ? withReturn(memory) : withStray(memory, change);
  if (!task) return memory;
  if (isRelated(path, task.terms)) {
    const confirms = task.is_unconfirmed && isDocument(path);
    const next = confirms ? { ...memory, task: { ...task, is_unconfirmed: undefined } } : memory;
    return withReturn(withRenamed(next, edit, context));
  }
  if (task.is_unconfirmed) return memory;
  return followsFromTask(path, edit, memory) ? withReturn(memory) : withStray(memory, change);
}

/** A file that an error pointed to, or a change to a user of something that the task names or has renamed. */
function followsFromTask(path: string, edit: Edit, { task, leads = '', renamed = [] }: Memory): boolean {
  if (withTerms(leads, [fileName(path)]) === leads) return true;
  return [...(task?.symbols ?? []), ...renamed].some(edit.mentions);
}

function withRenamed(memory: Memory, edit: Edit, context: ObserverContext): Memory {
  // A name that is masked could not be matched later, and must not be kept.
  const names = functionsChanged(edit.text).filter((name) => context.quote(`${name}(`) === `${name}(`);
  if (names.length === 0) return memory;
  return { ...memory, renamed: [...new Set([...names, ...(memory.renamed ?? [])])].slice(0, MAX_RENAMED) };
}

function withReturn(memory: Memory): Memory {
  if (!memory.strays) return memory;
  const changes_back = (memory.changes_back ?? 0) + 1;
  return changes_back < CHANGES_TO_RETURN
    ? { ...memory, changes_back }
    : { ...memory, strays: undefined, changes_back: 0 };
}

function withStray(memory: Memory, stray: Stray): Memory {
  const others = memory.strays?.filter(([, path]) => path !== stray[1]) ?? [];
  return { ...memory, strays: [...others, stray].slice(-MAX_FILES * 2), changes_back: 0 };
}

function report({ scope, task, strays = [] }: Memory, suggests: boolean): Report {
  const call_indexes = [...new Set(strays.map(([callIndex]) => callIndex))];
  const files = strays.length === 1 ? '1 file' : `${strays.length} files`;
  const expected = scope
    ? `scope: ${scope.slice(0, 4).join(', ')}${scope.length > 4 ? ', …' : ''}`
    : `task: ${task?.named.join(', ')}`;
  return {
    summary: `Recent changes touch ${files} ${scope ? 'outside the declared scope' : 'with no visible tie to the files that the task names'}.`,
    observations: [
      {
        category: 'drift',
        description: `Changed by ${call_indexes.length === 1 ? 'call' : 'calls'} ${cite(call_indexes)}.`,
        evidence: [expected, ...strays.slice(-4).map(([callIndex, path]) => `#${callIndex} ${path}`)].join(
          '\n',
        ),
        call_indexes,
      },
    ],
    suggestions: suggests
      ? ['If the task needs these changes, saying why will help whoever reviews them.']
      : [],
  };
}
