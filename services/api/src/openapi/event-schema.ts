import {
  type AvroField,
  type AvroRecord,
  type AvroType,
  EVENT_SCHEMA,
  type EventType,
  FIXED_WORDS,
  HOUSEKEEPING_TYPES,
  type JsonObject,
  LIMITS,
  recordOf,
  splitEventSchema,
  withoutNull,
} from '@trimtab/events';

export const schemaRef = (name: string) => ({ $ref: `#/components/schemas/${name}` });

const PRIMITIVES: Readonly<Record<string, JsonObject>> = {
  boolean: { type: 'boolean' },
  int: { type: 'integer', minimum: 0, maximum: 2 ** 31 - 1 },
  long: { type: 'integer', minimum: 0, maximum: 1e12 },
  double: { type: 'number', minimum: 0, maximum: 1e12 },
  string: { type: 'string' },
};

const SCORE: JsonObject = { type: 'number', minimum: 0, maximum: 1 };

// Over-long text and params are cut rather than refused, and text that is other JSON is stored as its spelling.
const KINDS: Readonly<Record<NonNullable<AvroField['kind']>, JsonObject>> = {
  id: { type: 'string', maxLength: LIMITS.idLength },
  text: {},
  json: {},
  object: { type: 'object' },
  document: { type: 'object' },
};

/** The JSON Schemas of what POST /v1/events takes, by name. They follow from the Avro schema, as its checks do. */
export function eventSchemas(): Record<string, JsonObject> {
  const schemas: Record<string, JsonObject> = {};

  function convert(avroType: AvroType): JsonObject {
    const type = withoutNull(avroType);
    if (typeof type === 'string') return PRIMITIVES[type] ?? schemaRef(`Event${type}`);
    switch (type.type) {
      case 'long':
        return { type: ['string', 'number'], examples: ['2026-01-05T10:00:00Z', 1767607200] };
      case 'enum':
        return { type: 'string', enum: type.symbols };
      case 'array': {
        const items =
          type.items === 'float' || type.items === 'double' ? { type: 'number' } : convert(type.items);
        return { type: 'array', maxItems: LIMITS.listLength, items };
      }
      case 'map':
        return {
          type: 'object',
          maxProperties: LIMITS.labels.count,
          propertyNames: { minLength: 1, maxLength: LIMITS.labels.nameLength },
          additionalProperties: { type: ['string', 'number', 'boolean', 'null'] },
        };
      case 'record':
        schemas[`Event${type.name}`] = objectOf(type.fields, type.doc);
        return schemaRef(`Event${type.name}`);
    }
  }

  function propertyOf({ name, kind, type, required, doc }: AvroField): JsonObject {
    const schema = name === 'score' ? SCORE : kind ? KINDS[kind] : convert(type);
    if (required) return { ...schema, minLength: schema.type === 'string' ? 1 : undefined, description: doc };
    // null stands for a field that is left out.
    if (schema.$ref) return { anyOf: [schema, { type: 'null' }], description: doc };
    return { ...schema, type: schema.type && [schema.type, 'null'].flat(), description: doc };
  }

  function objectOf(fields: readonly AvroField[], description?: string, type?: string): JsonObject {
    const required = fields.filter((field) => field.required).map(({ name }) => name);
    const properties = Object.fromEntries(fields.map((field) => [field.name, propertyOf(field)]));
    const [fixed, words] = FIXED_WORDS[type as EventType] ?? [];
    if (fixed) properties[fixed] = { ...properties[fixed], enum: words };
    return type
      ? {
          type: 'object',
          description,
          required: ['type', ...required],
          properties: { type: { const: type }, ...properties },
        }
      : { type: 'object', description, required, properties };
  }

  const { envelope, bodies } = splitEventSchema(EVENT_SCHEMA);
  schemas.EventEnvelope = objectOf(
    envelope.filter(({ name }) => name !== 'type'),
    'The fields of every event. Unknown fields are kept in `attributes`.',
  );
  const mapping: Record<string, string> = {};
  for (const body of bodies.filter(({ name }) => !HOUSEKEEPING_TYPES.has(name as EventType))) {
    const { name, fields } = recordOf(body) as AvroRecord;
    schemas[`${name}Event`] = { allOf: [schemaRef('EventEnvelope'), objectOf(fields, body.doc, body.name)] };
    mapping[body.name] = schemaRef(`${name}Event`).$ref;
  }
  schemas.NewEvent = {
    oneOf: Object.values(mapping).map(($ref) => ({ $ref })),
    discriminator: { propertyName: 'type', mapping },
  };
  return schemas;
}
