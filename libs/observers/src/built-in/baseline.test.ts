import { expect, test } from 'vitest';
import { at, bash, modelCall, play, progress, started } from '../stories.ts';

const given = { type: 'baseline_given', runs: 1200, tool_calls: 5, cost_usd: 2, seconds: 120 };
const summaries = (story, options) => play(story, options).assessments.map(({ summary }) => summary);
const USUAL = "Of this agent's last 1,200 runs that went well, 98%";

test('a run that passes a figure is told so once, and one that only reaches it is not', () => {
  expect(play([given, ...progress(5), modelCall({ cost_usd: 2 })]).told).toEqual([]);
  expect(play([given, ...progress(9), modelCall({ cost_usd: 3 })]).told).toEqual(['Baseline caution at 6']);
});

test('the caution states the fact', () => {
  expect(summaries([...progress(7), given])).toEqual([
    `This run has made 7 tool calls. ${USUAL} made at most 5.`,
  ]);
  expect(summaries([given, modelCall({ cost_usd: 2.5 })])).toEqual([
    `This run has cost $2.50. ${USUAL} cost at most $2.00.`,
  ]);
  expect(summaries([started({ timestamp: at(0) }), given, bash('ls', '', { timestamp: at(200) })])).toEqual([
    `This run has taken 3 minutes. ${USUAL} took at most 2 minutes.`,
  ]);
});

test('it is quiet without a baseline, for a figure that the baseline lacks, and when it is off', () => {
  expect(summaries(progress(30))).toEqual([]);
  expect(summaries([{ ...given, cost_usd: undefined }, modelCall({ cost_usd: 99 })])).toEqual([]);
  expect(summaries([given, ...progress(9)], { baseline: false })).toEqual([]);
});
