export type AvroTopic = 'events' | 'assessments';

/** A schema's number, from a record's prefix, or its GUID, from the `__value_schema_id` header. */
export type SchemaRef = number | string;

/** Where writers' schemas are kept. Both methods throw OutageError when there is no answer to be had. */
export interface SchemaRegistry {
  /** The id of this schema under the topic's subject, registering it if need be. */
  register(topic: AvroTopic, schema: string): Promise<number>;
  /** The schema's text, or undefined when the registry says for certain that there is no such schema. */
  lookup(ref: SchemaRef): Promise<string | undefined>;
}
