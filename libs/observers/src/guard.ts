import type { ObserverContext } from './context.ts';
import type { Observer } from './observer.ts';

/** The JSON text of one observer's memory. */
export const MAX_MEMORY_LENGTH = 8192;

const builtIn = new WeakSet<Observer>();

/** Built-in observers skip the guard, which would double the cost of the fold. */
export function trusted<Memory>(observer: Observer<Memory>): Observer<Memory> {
  builtIn.add(observer);
  return observer;
}

export const isTrusted = (observer: Observer): boolean => builtIn.has(observer);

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
