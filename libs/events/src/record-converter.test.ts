import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { FIELDS } from './fields.ts';
import { loopingConverter, unrolledConverter } from './record-converter.ts';

const VALUES = [
  undefined,
  null,
  '',
  'text',
  0,
  7,
  1.5,
  false,
  ['a'],
  { max_tokens: 5 },
  '2026-01-05T10:00:00Z',
];

function outcome(converter, source) {
  try {
    const read = converter.read({}, source, 'outer.');
    return Object.entries({ read: Object.entries(read), written: Object.entries(converter.write({}, read)) });
  } catch (error) {
    return error.message;
  }
}

test('the unrolled converter reads, refuses and writes every field as the loop does', () => {
  for (const { common, events, assessment } of Object.values(FIELDS)) {
    for (const fields of [
      common,
      assessment.fields,
      ...[...events.values()].map(({ body }) => body.fields),
    ]) {
      const [looping, unrolled] = [loopingConverter(fields), unrolledConverter(fields)];
      const required = Object.fromEntries(
        fields.filter((field) => field.required).map(({ name }) => [name, 'x']),
      );
      for (const { name } of fields) {
        for (const value of VALUES) {
          const source = { ...required, [name]: value };
          expect(outcome(unrolled, source)).toEqual(outcome(looping, source));
        }
      }
    }
  }
});

test('events are read where a runtime forbids making code', () => {
  const script = `
    const { parseEvent } = await import(${JSON.stringify(new URL('index.ts', import.meta.url))});
    console.log(parseEvent({ type: 'tool_invoked', session_id: 's', name: 'bash' }, { eventId: () => 'e' }).success);`;
  const flags = [
    '--disallow-code-generation-from-strings',
    '--import',
    'tsx',
    '--input-type=module',
    '--eval',
  ];
  expect(execFileSync(process.execPath, [...flags, script], { encoding: 'utf8' }).trim()).toBe('true');
});
