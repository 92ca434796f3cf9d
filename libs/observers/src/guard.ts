import type { Json } from '@trimtab/events';
import type { ObserverContext } from './context.ts';
import type { Observer } from './observer.ts';

/** The JSON text of one observer's memory. */
export const MAX_MEMORY_LENGTH = 8192;

export interface BuiltInObserver<Memory> extends Observer<Memory> {
  /** The fields of its memory that say what the session was asked to do, and so outlast its retirement. */
  readonly lasting?: readonly (keyof Memory)[];
}

const builtIn = new WeakMap<Observer, readonly PropertyKey[]>();

/** Built-in observers skip the guard, which would double the cost of the fold. */
export function trusted<Memory>(observer: BuiltInObserver<Memory>): Observer<Memory> {
  builtIn.set(observer, observer.lasting ?? []);
  return observer;
}

export const isTrusted = (observer: Observer): boolean => builtIn.has(observer);

/** What is left of a built-in observer's memory in a retired session. */
export function lastingMemory(observer: Observer, memory: Json | undefined): Json | undefined {
  const kept = Object.entries(memory ?? {}).filter(
    ([field, value]) => value !== undefined && builtIn.get(observer)?.includes(field),
  );
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

/**
 * Keeps a user's observer from harming the fold. It sees a frozen state, and its memory goes through JSON at
 * once, so that it behaves the same inline as after a restore.
 */
export function guarded(observer: Observer): Observer {
  if (isTrusted(observer)) return observer;
  const call =
    <T>(method: (context: ObserverContext) => T) =>
    (context: ObserverContext) => {
      freeze(context.state);
      freeze(context.memory);
      const result = method.call(observer, context);
      if (!(result instanceof Promise)) return result;
      // Left unhandled, a rejection would end the process.
      result.catch(() => {});
      throw new TypeError(`${method.name || 'an observer'} must not be async`);
    };
  const remember = observer.remember && call(observer.remember);
  return {
    name: observer.name,
    runsAtEnd: observer.runsAtEnd,
    remember: remember && ((context) => stored(remember(context), context.memory)),
    hasChanged: observer.hasChanged && call(observer.hasChanged),
    shouldRun: observer.shouldRun && call(observer.shouldRun),
    observe: call(observer.observe),
  };
}

function stored(memory: unknown, before: unknown): unknown {
  if (memory === before) return before;
  const json: string | undefined = JSON.stringify(memory);
  if (json === undefined) return undefined;
  if (json.length <= MAX_MEMORY_LENGTH) return JSON.parse(json);
  throw new RangeError(`memory is ${json.length} characters of JSON; the limit is ${MAX_MEMORY_LENGTH}`);
}

function freeze(value: unknown): void {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return;
  for (const part of Object.values(Object.freeze(value))) freeze(part);
}
