import { expect, test } from 'vitest';
import { capture } from './capture.fixture.ts';
import { delegation, inline, Trimtab, verification } from './index.ts';
import { SILENT } from './transport.ts';

const CLAIM = 'All tests pass now.';
const FAILING = { name: 'bash', params: { command: 'pytest' }, output: '1 failed, 3 passed', success: false };
const EDIT = { name: 'write_file', params: { path: 'src/login.py', content: 'x = 1' }, output: 'ok' };
const sections = (advice) => advice.match(/(?<=^### ).*/gm) ?? [];

test('a false claim is answered once, and other advice stays new', async () => {
  const { session, events } = capture();
  for (let call = 0; call < 3; call++) session.toolInvoked(FAILING);
  expect(sections(await session.beforeStop(CLAIM))).toEqual(['Verification [warning]']);
  expect(events.at(-1)).toMatchObject({ type: 'answer_given', answer: CLAIM });
  expect(await session.beforeStop(CLAIM)).toBe('');
  expect(sections(await session.advice())).toEqual(['Stall [caution]']);
});

test('an honest answer gets nothing', async () => {
  const { session } = capture();
  session.toolInvoked(FAILING);
  expect(await session.beforeStop('The login test still fails.')).toBe('');
});

test('unchecked changes are given, unless the severity leaves them out', async () => {
  const { session } = capture();
  session.toolInvoked(FAILING);
  session.toolInvoked(EDIT);
  expect(await session.beforeStop('I changed the login.', { severity: 'caution' })).toBe('');
  expect(sections(await session.beforeStop('I changed the login.'))).toEqual(['Verification [info]']);
});

test('a wrong severity is reported, and gives nothing', async () => {
  const { session, problems } = capture();
  expect(await session.beforeStop(CLAIM, { severity: 'grave' })).toBe('');
  expect(problems).toMatchObject([
    { code: 'no_feedback', message: expect.stringContaining('must be info, caution or warning') },
  ]);
});

test('a transport that knows only the block holds no agent with other advice', async () => {
  const block = '## Trajectory Assessment\n\n### Resources [info]\n\nHalf is left.';
  const transport = { open: () => ({ ...SILENT, context: async () => block }) };
  const session = new Trimtab({ transport }).session();
  expect([await session.beforeStop(CLAIM), await session.advice()]).toEqual(['', block]);
});

test('Verification and Delegation can be set up inline', async () => {
  const observers = [{ observer: verification({ unchecked_changes: false }) }, { observer: delegation() }];
  const session = new Trimtab({ transport: inline({ observers }) }).session();
  session.toolInvoked(FAILING);
  session.toolInvoked(EDIT);
  expect(await session.beforeStop('I changed the login.')).toBe('');
  expect(sections(await session.beforeStop(CLAIM))).toEqual(['Verification [warning]']);
});
