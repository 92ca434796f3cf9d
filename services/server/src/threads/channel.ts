import type { MessagePort } from 'node:worker_threads';
import { InvalidDataError, messageOf, OutageError, UsageError } from '@trimtab/events';
import { WarehouseError } from '@trimtab/warehouse';
import { type Endpoint, expose, transfer, transferHandlers, wrap } from 'comlink';
import { Packr } from 'msgpackr';

type ErrorClass = new (...args: never[]) => Error;

/** Callers tell errors apart by class, which a copy between threads would lose. */
const errorClasses = new Map<string, ErrorClass>();

export function keepErrorClasses(classes: Readonly<Record<string, ErrorClass>>): void {
  for (const [name, errorClass] of Object.entries(classes)) errorClasses.set(name, errorClass);
}

keepErrorClasses({ InvalidDataError, OutageError, UsageError, WarehouseError });

function flatten(error: unknown) {
  const [className] = [...errorClasses].find(([, errorClass]) => error instanceof errorClass) ?? [];
  const { name, stack } = error instanceof Error ? error : new Error();
  return {
    className,
    fields: { ...(className && (error as object)), name, stack, message: messageOf(error) },
  };
}

function revive({ className = '', fields }: ReturnType<typeof flatten>): Error {
  const error = Object.assign(new Error(fields.message), fields);
  return Object.setPrototypeOf(error, (errorClasses.get(className) ?? Error).prototype);
}

const thrown = transferHandlers.get('throw');
transferHandlers.set('throw', {
  canHandle: (value): value is { value: unknown } => thrown?.canHandle(value) === true,
  serialize: ({ value }: { value: unknown }) => [flatten(value), []],
  deserialize(flat: ReturnType<typeof flatten>) {
    throw revive(flat);
  },
});

/** Answers calls of these functions, which must all be asynchronous, from the other end of the port. */
export const serve = (port: MessagePort, functions: object): void =>
  expose(functions, port as unknown as Endpoint);

/** What the other end of the port serves. */
export const connect = <T>(port: MessagePort) => wrap(port as unknown as Endpoint) as T;

// Copying many Buffers between threads is slow, and makes each a plain Uint8Array.
const packr = new Packr({ useRecords: true });

export type Parcel<T> = Uint8Array & { readonly holds?: T };

export function toParcel<T>(value: T): Parcel<T> {
  const bytes = new Uint8Array(packr.pack(value));
  return transfer(bytes, [bytes.buffer]);
}

export const asBuffer = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export const fromParcel = <T>(parcel: Parcel<T>): T => packr.unpack(asBuffer(parcel));
