import { UsageError } from '@trimtab/events';
import { expect, test } from 'vitest';
import { observersFromSettings } from './settings.ts';
import { play, progress } from './stories.ts';

const MODULES = {
  './fixed.js': { default: { name: 'Fixed', observe: () => ({ summary: 'Hello.' }) } },
  './made.js': { default: ({ text }) => ({ name: 'Made', observe: () => ({ summary: text }) }) },
  './empty.js': {},
  './unnamed.js': { default: { name: 'a\n# b', observe() {} } },
};
const load = async (specifier) => MODULES[specifier] ?? Promise.reject(new Error('no such file'));

test('left out, the list is every built-in observer', async () => {
  const configs = await observersFromSettings(undefined, load);
  expect(configs.map(({ observer }) => observer.name)).toEqual([
    'Resources',
    'Stall',
    'ErrorCascade',
    'Drift',
    'Pace',
    'ContextWindow',
    'Verification',
    'Delegation',
  ]);
  expect(await observersFromSettings([], load)).toEqual([]);
});

test('entries take a trigger and settings', async () => {
  const observers = await observersFromSettings(
    [
      { use: 'resources', trigger: { every_n_calls: 2 } },
      { use: './made.js', text: 'Hi.' },
      { use: './fixed.js', trigger: { every_n_calls: 2 } },
    ],
    load,
  );
  expect(play(progress(2), { observers }).assessments.map((one) => one.summary)).toEqual([
    'Hi.',
    'No resource constraints configured.',
    'Hi.',
    'Hello.',
  ]);
});

test.each([
  [{ use: 'stall' }, 'observers must be a list'],
  [['stall'], 'observers[0]: needs "use"'],
  [[{ use: 'stal' }], '"stal" is not an observer; use one of resources, stall,'],
  [[{ use: 'constructor' }], 'is not an observer'],
  [
    [{ use: 'pace' }, { use: 'stall', repeat: 3 }],
    'observers[1]: stall has no setting "repeat"; it has repeats,',
  ],
  [[{ use: 'stall', repeats: '3' }], 'repeats must be a whole number from 2 to 16, not "3"'],
  [[{ use: 'resources', warning_threshold: 0.5 }], 'must not be above caution_threshold'],
  [[{ use: 'stall', trigger: { every_n_calls: 0 } }], 'every_n_calls must be a whole number from 1'],
  [[{ use: 'stall', trigger: {} }], 'trigger would never fire'],
  [[{ use: 'stall' }, { use: 'stall' }], 'two observers are named Stall'],
  [[{ use: './gone.js' }], 'cannot load ./gone.js: no such file'],
  [[{ use: './empty.js' }], 'must be an observer, or a function that makes one'],
  [[{ use: './fixed.js', text: 'x' }], 'takes no settings such as "text"'],
  [[{ use: './unnamed.js' }], 'needs a name of 1 to 64 letters'],
])('%j is refused', async (entries, message) => {
  const error = await observersFromSettings(entries, load).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toContain(message);
});
