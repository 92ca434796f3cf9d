import { InvalidDataError } from './errors.ts';
import { LIMITS } from './limits.ts';
import { type Converter, type Field, type RecordConverter, recordConverter } from './record-converter.ts';
import {
  type AvroField,
  type AvroRecord,
  type AvroType,
  recordOf,
  splitEventSchema,
  withoutNull,
} from './schema.ts';
import { ASSESSMENT_SCHEMA, EVENT_SCHEMA } from './schemas.generated.ts';
import { formatTime } from './time.ts';
import * as values from './values.ts';

/** The two outside forms of a record. They differ in how times and JSON values are spelled. */
export type Form = 'json' | 'avro';

const same = (value: unknown) => value;
const plain = (read: Converter['read']): Converter => ({ read, write: same });

const PRIMITIVES: Record<string, Converter['read']> = {
  boolean: values.readBoolean,
  int: values.readInt,
  long: values.readLong,
  double: values.readAmount,
  string: values.readName,
};

const JSON_KINDS: Record<string, Converter['read']> = {
  json: values.readJson,
  object: values.objectReader(LIMITS.attributesLength),
  document: values.objectReader(LIMITS.documentLength),
};

/** Producers in other languages sometimes put bare text where JSON text belongs; it is kept as a string. */
function parseJsonText(text: unknown): unknown {
  try {
    return JSON.parse(text as string);
  } catch {
    return text;
  }
}

function compile(form: Form) {
  const records = new Map<string, Converter>();

  function convert(avroType: AvroType): Converter {
    const type = withoutNull(avroType);
    if (typeof type === 'string') return records.get(type) ?? plain(PRIMITIVES[type] as Converter['read']);
    switch (type.type) {
      case 'long':
        if (form === 'avro') return plain(values.readMicros);
        return { read: values.readTime, write: (micros) => formatTime(micros as number) };
      case 'enum':
        return plain((value, path) => {
          if (type.symbols.includes(value as string)) return value;
          throw new InvalidDataError(
            path,
            `must be one of ${type.symbols.join(', ')}, not ${values.quote(value)}`,
          );
        });
      case 'array': {
        // Unlike amounts, the numbers in a list are scores and vectors, which may be negative.
        const item =
          type.items === 'float' || type.items === 'double' ? plain(values.readNumber) : convert(type.items);
        return {
          read: (list, path) =>
            values.readList(list, path).map((value, index) => item.read(value, `${path}[${index}]`)),
          write: (list) => (list as unknown[]).map(item.write),
        };
      }
      case 'map':
        return plain(values.readLabels);
      case 'record': {
        const converter = recordConverter(type.fields.map(fieldOf));
        const names = type.fields.map(({ name }) => name);
        const record: Converter = {
          read(value, path) {
            const source = values.readFields(value, path);
            // A misspelled limit would otherwise be no limit at all.
            const stray =
              form === 'json' &&
              type.name === 'Budget' &&
              Object.keys(source).find((key) => !names.includes(key));
            if (stray)
              throw new InvalidDataError(
                `${path}.${stray}`,
                `is not known; the fields are ${names.join(', ')}`,
              );
            return converter.read({}, source, `${path}.`);
          },
          write: (value) => converter.write({}, value as object),
        };
        records.set(type.name, record);
        return record;
      }
    }
  }

  function convertKind(kind: NonNullable<AvroField['kind']>): Converter {
    // An empty id is a missing one: otherwise all such events would be repeats of each other.
    if (kind === 'id') return plain((value, path) => values.readId(value, path) || null);
    if (kind === 'text') return plain(values.readText);
    const read = JSON_KINDS[kind] as Converter['read'];
    if (form === 'json') return plain(read);
    return { read: (text, path) => read(parseJsonText(text), path), write: (value) => JSON.stringify(value) };
  }

  function fieldOf(field: AvroField): Field {
    const { read, write } = field.kind ? convertKind(field.kind) : convert(field.type);
    return {
      name: field.name,
      fallback: Object.freeze(field.default),
      required: field.required === true,
      read,
      write,
    };
  }

  const { envelope, bodies } = splitEventSchema(EVENT_SCHEMA);
  const common = envelope.filter(({ name }) => name !== 'type' && name !== 'untimed').map(fieldOf);
  const converters = (body: AvroField) => ({
    // Each type has its own for the envelope too, which then meets few shapes of object.
    envelope: recordConverter(common),
    body: recordConverter((recordOf(body) as AvroRecord).fields.map(fieldOf)),
  });
  return {
    common,
    events: new Map(bodies.map((body) => [body.name, converters(body)])),
    assessment: recordConverter(ASSESSMENT_SCHEMA.fields.map(fieldOf)),
  };
}

export type EventConverters = Record<'envelope' | 'body', RecordConverter>;

/** The schemas as lists of fields that check and convert themselves, so validation cannot drift from Avro. */
export const FIELDS = { json: compile('json'), avro: compile('avro') };
