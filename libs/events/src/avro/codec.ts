import type avsc from 'avsc';
import { LRUCache } from 'lru-cache';
import { InvalidDataError, messageOf } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import type { Fields } from '../record-converter.ts';
import type { AvroRecord } from '../schema.ts';
import { ASSESSMENT_SCHEMA, EVENT_SCHEMA } from '../schemas.generated.ts';
import { MAX_MICROS } from '../time.ts';
import type { Assessment, Event } from '../types.generated.ts';
import { boundedType } from './bounded-type.ts';
import { assessmentFromDatum, assessmentToDatum, eventFromDatum, eventToDatum } from './datum.ts';
import { PREFIX_BYTES, readFrame } from './frame.ts';
import type { AvroTopic, SchemaRef, SchemaRegistry } from './registry.ts';

/** A record as it comes off a topic. */
export interface WireRecord {
  readonly value: Buffer | null;
  readonly headers?: Readonly<Record<string, Buffer>>;
  readonly partition: number;
  readonly offset: number;
  readonly timestampMs: number;
}

export type RejectReason =
  'bad_frame' | 'unknown_schema' | 'incompatible_schema' | 'bad_avro' | 'invalid_field';

export interface Rejected<R> {
  readonly record: R;
  readonly reason: RejectReason;
  readonly detail: string;
}

export interface Decoded<T, R> {
  readonly accepted: { readonly record: R; readonly value: T }[];
  readonly rejected: Rejected<R>[];
  /** How many records were of a type newer than this reader. */
  readonly passedOver: number;
}

export interface Codec<T> {
  /** Registers the schema ahead of the first write. */
  register(): Promise<number>;
  encode(values: readonly T[]): Promise<{ key: string; value: Buffer }[]>;
  /** Bad records are returned, never thrown. A registry outage throws OutageError and rejects nothing. */
  decode<R extends WireRecord>(records: readonly R[]): Promise<Decoded<T, R>>;
  /** Each record's `session_id`, read without the fields after it. Empty where it cannot be read. */
  sessionIds(records: readonly WireRecord[]): Promise<string[]>;
}

interface Shape<T> {
  readonly topic: AvroTopic;
  readonly schema: AvroRecord;
  toDatum(value: T): Fields;
  fromDatum(datum: Fields, record: WireRecord): T | undefined;
}

/** How to read one writer's records, or why they cannot be read. */
type Reading =
  | { readonly resolver: avsc.Resolver | undefined; readonly toSessionId: avsc.Resolver }
  | Omit<Rejected<never>, 'record'>;

const SLAB_BYTES = 256 * 1024;
const MAX_WRITER_SCHEMAS = 1000;

function unlessInvalid<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function createCodec<T extends { session_id: string }>(registry: SchemaRegistry, shape: Shape<T>): Codec<T> {
  const type = boundedType(shape.schema);
  const fields = shape.schema.fields.filter(({ name }) => name === 'session_id');
  const sessionIdType = boundedType({ ...shape.schema, fields });
  // Resolving a schema costs hundreds of times what decoding a record does.
  const readings = new LRUCache<SchemaRef, Reading>({ max: MAX_WRITER_SCHEMAS });
  let schemaId: number | undefined;
  let slab = Buffer.alloc(0);

  async function register(): Promise<number> {
    schemaId ??= await registry.register(shape.topic, JSON.stringify(shape.schema));
    return schemaId;
  }

  /** Writes into a shared slab, which saves an allocation and a copy for each record. */
  function frame(id: number, datum: Fields): Buffer {
    let end = type.encode(datum, slab, PREFIX_BYTES);
    if (end < 0) {
      slab = Buffer.allocUnsafeSlow(Math.max(SLAB_BYTES, slab.length - end + PREFIX_BYTES));
      end = type.encode(datum, slab, PREFIX_BYTES);
    }
    if (end > LIMITS.eventBytes)
      throw new InvalidDataError('', `the record takes ${end} bytes; the limit is ${LIMITS.eventBytes}`);
    const value = slab.subarray(0, end);
    slab = slab.subarray(end);
    value[0] = 0;
    value.writeUInt32BE(id, 1);
    return value;
  }

  async function resolve(ref: SchemaRef): Promise<Reading> {
    const schema = await registry.lookup(ref);
    if (schema === undefined)
      return { reason: 'unknown_schema', detail: `the registry has no schema ${ref}` };
    let reading: Reading;
    try {
      const writer = boundedType(JSON.parse(schema));
      reading = {
        resolver: writer.equals(type) ? undefined : type.createResolver(writer),
        toSessionId: sessionIdType.createResolver(writer),
      };
    } catch (error) {
      reading = {
        reason: 'incompatible_schema',
        detail: `schema ${ref} cannot be read: ${messageOf(error)}`,
      };
    }
    readings.set(ref, reading);
    return reading;
  }

  function readDatum(bytes: Buffer, start: number, resolver: avsc.Resolver | undefined): Fields {
    const { value, offset } = type.decode(bytes, start, resolver);
    if (offset < 0) throw new RangeError('the record is cut short');
    if (offset !== bytes.length) throw new RangeError('the record has bytes left over');
    return value;
  }

  async function decode<R extends WireRecord>(records: readonly R[]): Promise<Decoded<T, R>> {
    const decoded = {
      accepted: [] as Decoded<T, R>['accepted'],
      rejected: [] as Rejected<R>[],
      passedOver: 0,
    };
    // An unknown id may be registered later, so it is remembered for this batch only.
    const asked = new Map<SchemaRef, Reading>();
    for (const record of records) {
      const bytes = record.value ?? Buffer.alloc(0);
      let reason: RejectReason | undefined = 'bad_frame';
      try {
        const { ref, start } = readFrame(bytes, record.headers);
        reason = undefined;
        let reading = readings.get(ref) ?? asked.get(ref);
        if (!reading) {
          reading = await resolve(ref);
          asked.set(ref, reading);
        }
        if ('reason' in reading) {
          decoded.rejected.push({ record, ...reading });
          continue;
        }
        reason = 'bad_avro';
        const datum = readDatum(bytes, start, reading.resolver);
        reason = 'invalid_field';
        const value = shape.fromDatum(datum, record);
        if (value === undefined) decoded.passedOver++;
        else decoded.accepted.push({ record, value });
      } catch (error) {
        if (!reason) throw error;
        decoded.rejected.push({ record, reason, detail: messageOf(error) });
      }
    }
    return decoded;
  }

  async function sessionIds(records: readonly WireRecord[]): Promise<string[]> {
    const ids: string[] = [];
    const asked = new Map<SchemaRef, Reading>();
    for (const { value, headers } of records) {
      const bytes = value ?? Buffer.alloc(0);
      const frame = unlessInvalid(() => readFrame(bytes, headers));
      if (frame && !asked.has(frame.ref))
        asked.set(frame.ref, readings.get(frame.ref) ?? (await resolve(frame.ref)));
      const reading = frame && asked.get(frame.ref);
      const datum: Fields | undefined =
        reading && 'toSessionId' in reading
          ? unlessInvalid(() =>
              sessionIdType.fromBuffer(bytes.subarray(frame.start), reading.toSessionId, true),
            )
          : undefined;
      ids.push(String(datum?.session_id ?? ''));
    }
    return ids;
  }

  return {
    register,
    decode,
    sessionIds,
    async encode(values) {
      const id = schemaId ?? (await register());
      return values.map((value) => ({ key: value.session_id, value: frame(id, shape.toDatum(value)) }));
    },
  };
}

export function createEventCodec(registry: SchemaRegistry): Codec<Event> {
  return createCodec(registry, {
    topic: 'events',
    schema: EVENT_SCHEMA,
    toDatum: eventToDatum,
    // A missing id and time come from the record's place in the log, so every reader fills in the same ones.
    fromDatum: (datum, { partition, offset, timestampMs }) =>
      eventFromDatum(
        datum,
        () => `log-${partition}-${offset}-${timestampMs}`,
        Math.min(Math.max(timestampMs * 1000, 0), MAX_MICROS - 1),
      ),
  });
}

export function createAssessmentCodec(registry: SchemaRegistry): Codec<Assessment> {
  return createCodec(registry, {
    topic: 'assessments',
    schema: ASSESSMENT_SCHEMA,
    toDatum: assessmentToDatum,
    fromDatum: assessmentFromDatum,
  });
}
