import { readFileSync } from 'node:fs';
import {
  type AvroField,
  type AvroRecord,
  type AvroType,
  recordOf,
  splitEventSchema,
  withoutNull,
} from '../src/schema.ts';

const HEADER = '// Generated from schemas/avro by `pnpm generate`. Do not edit.\n';
const PRIMITIVES: Record<string, string> = {
  int: 'number',
  long: 'number',
  float: 'number',
  double: 'number',
};
const JSON_KINDS: Record<string, string> = { json: 'Json', object: 'JsonObject', document: 'JsonObject' };

function readSchema(name: string): AvroRecord {
  return JSON.parse(readFileSync(new URL(`../../../schemas/avro/${name}.avsc`, import.meta.url), 'utf8'));
}

function renderTypes(event: AvroRecord, assessment: AvroRecord): string {
  const declarations: string[] = [];

  function typeName(avroType: AvroType): string {
    const type = withoutNull(avroType);
    if (typeof type === 'string') return PRIMITIVES[type] ?? type;
    if (type.type === 'long') return 'Micros';
    if (type.type === 'array') return `readonly ${typeName(type.items)}[]`;
    if (type.type === 'map') return `Readonly<Record<string, ${type.values}>>`;
    if (type.type === 'record') declare(type.name, type.doc, type.fields.map(member));
    else declarations.push(`export type ${type.name} = ${type.symbols.map((s) => `'${s}'`).join(' | ')};`);
    return type.name;
  }

  function member(field: AvroField): string {
    // The id is null only on the wire: every reader fills it in.
    const optional = field.default === null && !field.required && field.name !== 'event_id';
    const type = JSON_KINDS[field.kind ?? ''] ?? typeName(field.type);
    return `  /** ${field.doc.replace(', as JSON text', '')} */\n  readonly ${field.name}${optional ? '?' : ''}: ${type};`;
  }

  function declare(head: string, doc: string | undefined, members: string[]): void {
    declarations.push(`/** ${doc} */\nexport interface ${head} {\n${members.join('\n')}\n}`);
  }

  const { envelope, bodies } = splitEventSchema(event);
  // In memory, an untimed event is one without a timestamp.
  const shared = envelope.filter((field) => field.name !== 'type' && field.name !== 'untimed');
  declare('Envelope', 'What every event has.', shared.map(member));
  const names = bodies.map((body) => {
    const { name, fields } = recordOf(body) as AvroRecord;
    declare(`${name} extends Envelope`, body.doc, [
      `  readonly type: '${body.name}';`,
      ...fields.map(member),
    ]);
    return name;
  });
  declarations.push(`export type Event =\n${names.map((name) => `  | ${name}`).join('\n')};`);
  typeName(assessment);
  const imports =
    "import type { Json, JsonObject } from './json.ts';\nimport type { Micros } from './time.ts';";
  return `${HEADER}${imports}\n\n${declarations.join('\n\n')}\n`;
}

/** The generated source files, as pairs of location and text. */
export function renderGenerated(): [URL, string][] {
  const event = readSchema('event');
  const assessment = readSchema('assessment');
  const constant = (name: string, schema: AvroRecord) =>
    `export const ${name}: AvroRecord = ${JSON.stringify(schema)};\n`;
  const schemas = [
    `${HEADER}import type { AvroRecord } from './schema.ts';\n`,
    constant('EVENT_SCHEMA', event),
    constant('ASSESSMENT_SCHEMA', assessment),
  ];
  return [
    [new URL('../src/types.generated.ts', import.meta.url), renderTypes(event, assessment)],
    [new URL('../src/schemas.generated.ts', import.meta.url), schemas.join('\n')],
  ];
}
