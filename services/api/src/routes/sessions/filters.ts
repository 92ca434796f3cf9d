import { LIMITS, parseTime, VERDICT_OUTCOMES } from '@trimtab/events';
import { z } from 'zod';
import { idSchema } from './paging.ts';
import { severitySchema } from './schemas.ts';

const MAX_TEXT_LENGTH = 200;

const name = z.string().min(1).max(LIMITS.nameLength);

const listOf = <const Value extends string>(values: readonly Value[]) =>
  z
    .string()
    .transform((list) => list.split(','))
    .pipe(z.array(z.enum(values)))
    .optional();

export const groupKey = z
  .string()
  .regex(/^(?:agent|model|label:.{1,64})$/s, 'must be agent, model or label:NAME');

const time = z
  .string()
  .transform(parseTime)
  .pipe(z.number('must be an ISO 8601 time or a Unix time, from 1970 to 2249'));

const LABEL_FORM = 'must be NAME=VALUE';
const labelPair = z
  .string()
  .regex(/^[^=:]+[=:]/, LABEL_FORM)
  .transform((text): [string, string] => {
    const at = text.indexOf(text.includes('=') ? '=' : ':');
    return [text.slice(0, at), text.slice(at + 1)];
  });

export const filters = {
  agent_id: idSchema.optional(),
  status: name.optional().describe('running, completed, failed or cancelled.'),
  severity: listOf(severitySchema.options).describe(
    'The gravest severity so far: info, caution or warning, or several with commas between.',
  ),
  parent_session_id: idSchema.optional(),
  model: name.optional(),
  q: z
    .string()
    .max(MAX_TEXT_LENGTH)
    .optional()
    .describe(
      "Words that must all be in the task's first 500 characters, or in the id, agent, model or labels.",
    ),
  verdict: listOf([...VERDICT_OUTCOMES, 'none']).describe(
    'success, partial_success, failure or none, or several with commas between.',
  ),
  outcome: listOf([...VERDICT_OUTCOMES, 'unknown']).describe(
    'As `verdict`, but a run without one is judged from how it went, or is unknown.',
  ),
  observer: name.optional().describe('Only sessions in which this observer gave a caution or a warning.'),
  active: z
    .stringbool()
    .optional()
    .describe('When true, only sessions that are running and had an event in the last 10 minutes.'),
  without: groupKey.optional().describe('Only sessions that have no agent, model or label:NAME.'),
  since: time.optional().describe('Only sessions that started at or after this time.'),
  until: time.optional().describe('Only sessions that started before this time.'),
  label: z
    .union([labelPair.transform((pair) => [pair]), z.array(labelPair).max(LIMITS.labels.count)], LABEL_FORM)
    .optional()
    .describe('NAME=VALUE or NAME:VALUE. Repeat it for sessions that have them all.'),
};
