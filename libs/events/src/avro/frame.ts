import { InvalidDataError } from '../errors.ts';
import type { SchemaRef } from './registry.ts';

// Confluent framing: byte 0, a four-byte big-endian schema id, then the Avro datum. In the newer form the
// value is the bare datum, and a header holds that prefix, or byte 1 and a 16-byte GUID.

export const PREFIX_BYTES = 5;
const SCHEMA_HEADER = '__value_schema_id';

export interface Frame {
  readonly ref: SchemaRef;
  /** Where the datum starts in the value. */
  readonly start: number;
}

function refOf(bytes: Buffer): SchemaRef | undefined {
  if (bytes[0] === 0 && bytes.length >= PREFIX_BYTES) return bytes.readUInt32BE(1);
  if (bytes[0] !== 1 || bytes.length !== 17) return undefined;
  return bytes.toString('hex', 1).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export function readFrame(value: Buffer, headers: Readonly<Record<string, Buffer>> | undefined): Frame {
  const header = headers?.[SCHEMA_HEADER];
  const ref = refOf(header ?? value);
  if (ref === undefined || (!header && typeof ref === 'string')) {
    throw new InvalidDataError(
      '',
      'the value is not in Confluent framing (byte 0, a four-byte schema id, then Avro)',
    );
  }
  return { ref, start: header ? 0 : PREFIX_BYTES };
}
