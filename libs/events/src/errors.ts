/** Bad data: retrying cannot help. `field` is the path to the offending value, or empty for the whole record. */
export class InvalidDataError extends Error {
  override readonly name = 'InvalidDataError';
  readonly field: string;

  constructor(field: string, problem: string) {
    super(field ? `${field} ${problem}` : problem);
    this.field = field;
  }
}

/** A store could not be reached or is not ready. Workers wait it out; the api answers 503. */
export class OutageError extends Error {
  override readonly name = 'OutageError';
  readonly store: string;

  constructor(store: string, cause: unknown) {
    super(`${store} is unavailable: ${messageOf(cause)}`, { cause });
    this.store = store;
  }
}

/** Something that the person running Trimtab can put right. It is shown without a stack trace. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

export function messageOf(error: unknown): string {
  // Node reports a refused connection to a name with two addresses as an AggregateError with no message.
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

/** lmdb gives the cause of a failed commit, such as a full disk, in a second promise, which may never settle. */
export async function causeOfFailedCommit(error: unknown): Promise<unknown> {
  const { commitError } = error as { commitError?: Promise<never> };
  if (!commitError) return error;
  const late = new Promise((resolve) => setTimeout(resolve, 100, error));
  const cause = await Promise.race([commitError.catch((reason: unknown) => reason), late]);
  // A write that only partly fits is reported as EIO.
  return (cause as { code?: number }).code === 5 ? `${messageOf(cause)}; the disk may be full` : cause;
}
