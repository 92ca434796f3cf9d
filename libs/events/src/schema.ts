/** The part of Avro's schema language that schemas/avro uses, with our two field annotations. */
export type AvroType =
  | string
  | readonly ['null', AvroType]
  | AvroRecord
  | {
      readonly type: 'enum';
      readonly name: string;
      readonly symbols: readonly string[];
      readonly default: string;
    }
  | { readonly type: 'array'; readonly items: AvroType }
  | { readonly type: 'map'; readonly values: 'string' }
  | { readonly type: 'long'; readonly logicalType: 'timestamp-micros' };

export interface AvroRecord {
  readonly type: 'record';
  readonly name: string;
  readonly namespace?: string;
  readonly doc?: string;
  readonly fields: readonly AvroField[];
}

export interface AvroField {
  readonly name: string;
  readonly type: AvroType;
  readonly default: unknown;
  readonly doc: string;
  /** What a string holds, which sets its limit. Left out, it is a short name. */
  readonly kind?: 'id' | 'text' | 'json' | 'object' | 'document';
  /** Avro needs a default to stay compatible, but an event without this field means nothing. */
  readonly required?: boolean;
}

export type NonNullType = Exclude<AvroType, readonly ['null', AvroType]>;

export function withoutNull(type: AvroType): NonNullType {
  return (Array.isArray(type) ? type[1] : type) as NonNullType;
}

export function recordOf(field: AvroField): AvroRecord | undefined {
  const type = withoutNull(field.type);
  return typeof type === 'object' && type.type === 'record' ? type : undefined;
}

/** Splits the event schema into the fields that every event has and those that hold one type's body. */
export function splitEventSchema(schema: AvroRecord): { envelope: AvroField[]; bodies: AvroField[] } {
  return {
    envelope: schema.fields.filter((field) => !recordOf(field)),
    bodies: schema.fields.filter((field) => recordOf(field)),
  };
}
