import { messageOf, OutageError } from '@trimtab/events';

const MIGRATE = 'Run "trimtab migrate".';
const EXPLAINED: Readonly<Record<string, string>> = {
  UNKNOWN_TOPIC_OR_PARTITION: `a topic does not exist. ${MIGRATE}`,
  MESSAGE_TOO_LARGE: `a record is over the topic's max.message.bytes. ${MIGRATE}`,
  // kafkajs hides the broker's reason.
  KafkaJSGroupCoordinatorNotFound: "no broker coordinates the group, or Kafka's ACLs do not let us read it",
};

/** kafkajs wraps an error once for each layer that could have retried it. */
function rootCause(error: unknown): unknown {
  return error instanceof Error && error.cause instanceof Error && error.cause !== error
    ? rootCause(error.cause)
    : error;
}

/** The protocol's name for what went wrong, such as REBALANCE_IN_PROGRESS. */
export function errorType(error: unknown): string {
  return (rootCause(error) as { type?: string } | undefined)?.type ?? '';
}

/** A refusal that no retry within seconds can change. */
export function isRefusal(error: unknown): boolean {
  const { name, retriable } = rootCause(error) as { name?: string; retriable?: boolean };
  return (
    name === 'KafkaJSSASLAuthenticationError' || (name === 'KafkaJSProtocolError' && retriable === false)
  );
}

export function toOutage(error: unknown): OutageError {
  if (error instanceof OutageError) return error;
  const type = errorType(error);
  const { name } = rootCause(error) as Error;
  const cause = new Error(EXPLAINED[type || name] ?? messageOf(rootCause(error)));
  return new OutageError('Kafka', Object.assign(cause, { type, name, retriable: !isRefusal(error) }));
}

export function withTimeout<T>(work: Promise<T>, timeoutMs: number): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer in ${timeoutMs / 1000} s`)), timeoutMs);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
