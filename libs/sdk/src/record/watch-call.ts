import { types } from 'node:util';

export type Outcome = { readonly value: unknown } | { readonly error: unknown };

const MAX_YIELDS = 1000;

/**
 * Calls a function, and tells `settled` how it ended before the caller learns of it. The caller gets what the
 * function gave or threw. An async generator's value is the list of its last yields.
 */
export function watchCall(call: () => unknown, settled: (outcome: Outcome) => void): unknown {
  const succeed = (value: unknown) => {
    settled({ value });
    return value;
  };
  const fail = (error: unknown): never => {
    settled({ error });
    throw error;
  };
  let result: unknown;
  try {
    result = call();
  } catch (error) {
    fail(error);
  }
  if (isAsyncGenerator(result)) return watchGenerator(result, settled);
  if (!isThenable(result)) return succeed(result);
  if (!hasOwnMethods(result)) return Promise.resolve(result).then(succeed, fail);
  result.then(succeed, (error) => settled({ error }));
  return result;
}

/** A user's test of a result must not break the call. One that throws has met a result that it did not expect. */
export function hasFailed(test: () => unknown): boolean {
  try {
    return Boolean(test());
  } catch {
    return true;
  }
}

export function isAsyncGenerator(value: unknown): value is AsyncGenerator {
  return types.isGeneratorObject(value) && Symbol.asyncIterator in value;
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && 'then' in value && typeof value.then === 'function';
}

/** Such a promise is handed back as it is. A mere thenable is not: a query builder runs again at each `then`. */
function hasOwnMethods(value: PromiseLike<unknown>): boolean {
  return (
    types.isPromise(value) &&
    (Object.getPrototypeOf(value) !== Promise.prototype || Object.getOwnPropertyNames(value).length > 0)
  );
}

async function* watchGenerator(source: AsyncGenerator, settled: (outcome: Outcome) => void): AsyncGenerator {
  const yields: unknown[] = [];
  let outcome: Outcome = { value: yields };
  const recordYield = (step: IteratorResult<unknown>) => {
    if (!step.done) yields.push(step.value);
    if (yields.length > MAX_YIELDS) yields.shift();
    return step;
  };
  try {
    return yield* {
      [Symbol.asyncIterator]: () => ({
        next: (sent: unknown) => source.next(sent).then(recordYield),
        throw: (error: unknown) => source.throw(error).then(recordYield),
        return: (value: unknown) => source.return(value),
      }),
    };
  } catch (error) {
    outcome = { error };
    throw error;
  } finally {
    settled(outcome);
  }
}
