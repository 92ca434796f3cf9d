import { readdirSync, readFileSync } from 'node:fs';
import avsc from 'avsc';
import { describe, expect, test } from 'vitest';
import { renderGenerated } from '../scripts/render.ts';
import { ASSESSMENT_SCHEMA, EVENT_SCHEMA, withoutNull } from './index.ts';

const RELEASES = new URL('../../../test/releases/fixtures/', import.meta.url);

function fieldsOf(type) {
  const inner = withoutNull(type);
  if (inner.type === 'array') return fieldsOf(inner.items);
  return inner.fields?.flatMap((field) => [field, ...fieldsOf(field.type)]) ?? [];
}

test('the generated sources are current (run `pnpm generate`)', () => {
  for (const [url, source] of renderGenerated()) expect(readFileSync(url, 'utf8')).toBe(source);
});

describe.each([
  ['event', EVENT_SCHEMA],
  ['assessment', ASSESSMENT_SCHEMA],
])('the %s schema', (name, schema) => {
  test('gives every field a default and a doc, and every enum a default', () => {
    for (const field of fieldsOf(schema)) {
      expect(field, field.name).toMatchObject({ doc: expect.stringMatching(/\w/) });
      expect(field, field.name).toHaveProperty('default');
      const type = withoutNull(field.type);
      if (type.type === 'enum') expect(type.symbols).toContain(type.default);
    }
  });

  test('reads, and is read by, every released version', () => {
    const releases = readdirSync(RELEASES);
    expect(releases.length).toBeGreaterThan(0);
    for (const release of releases) {
      const released = JSON.parse(readFileSync(new URL(`${release}/avro/${name}.avsc`, RELEASES), 'utf8'));
      const [then, now] = [avsc.Type.forSchema(released), avsc.Type.forSchema(schema)];
      expect(() => [then.createResolver(now), now.createResolver(then)]).not.toThrow();
      // Avro allows a field to be dropped, but what was stored in it would no longer open.
      expect(fieldsOf(schema).map((field) => field.name)).toEqual(
        expect.arrayContaining(fieldsOf(released).map((field) => field.name)),
      );
    }
  });
});

test('every event type has a body of the same name', () => {
  const [type, ...rest] = EVENT_SCHEMA.fields;
  const bodies = rest.filter((field) => withoutNull(field.type).type === 'record').map((field) => field.name);
  expect(type.type.symbols).toEqual(['unknown', ...bodies]);
});
