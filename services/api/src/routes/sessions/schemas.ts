import { EVENT_TYPES, RATINGS, VERDICT_OUTCOMES } from '@trimtab/events';
import { z } from 'zod';

const count = z.number().int();
const time = z.string().meta({ format: 'date-time' });
const name = z.string().nullable();

export const severitySchema = z.enum(['info', 'caution', 'warning']);

export const assessmentSchema = z
  .looseObject({
    assessment_id: z.string(),
    session_id: z.string(),
    project: z.string(),
    observer_name: z.string(),
    severity: severitySchema,
    summary: z.string(),
    observations: z.array(
      z.object({
        category: z.string(),
        description: z.string(),
        evidence: z.string().optional(),
        call_indexes: z.array(count).describe('The tool calls that it cites, from 1.'),
      }),
    ),
    suggestions: z.array(z.string()),
    call_index: count.describe('How many tool calls the session had made.'),
    timestamp: time.nullable(),
    rating: z.enum(RATINGS).optional().describe("In a session's list: its latest rating, if it has one."),
    event_index: count
      .optional()
      .describe('With `annotate`: the place of the event that raised it, where that is found.'),
  })
  .meta({ id: 'Assessment' });

export const storedEventSchema = z
  .looseObject({
    type: z.enum(EVENT_TYPES),
    session_id: z.string(),
    event_id: z.string(),
    timestamp: time.optional(),
    event_index: count.optional().describe('With `annotate`: its place in the session, from 1.'),
    call_index: count.optional().describe('With `annotate`: the tool calls up to and including this event.'),
    cut: z.boolean().optional().describe('True when `max_text` shortened it.'),
    params_digest: z
      .string()
      .optional()
      .describe('With `digest`: a hash of all of `params`, whatever the order of their keys.'),
    output_digest: z.string().optional().describe('With `digest`: a hash of all of `output`.'),
  })
  .meta({
    id: 'StoredEvent',
    description: 'An event in its JSON form, masked. Its other fields depend on its type.',
  });

const liveSchema = z.object({
  call_index: count,
  severity: severitySchema.nullable().describe('The gravest of `assessments`.'),
  assessments: z.array(assessmentSchema).describe("Each observer's latest assessment that still holds."),
  budget: z.object({
    deadline: time.optional(),
    elapsed_seconds: z.number().optional(),
    remaining_seconds: z.number().optional(),
    max_tokens: z.number().optional(),
    tokens_used: z.number(),
    max_tool_calls: z.number().optional(),
    tool_calls_used: count,
    max_cost_usd: z.number().optional(),
    include_children: z
      .boolean()
      .optional()
      .describe("When true, what is used counts the session's children too."),
    cost_usd: z.number().nullable(),
    unpriced_calls: count,
  }),
  tokens_used: z.number(),
  cost_usd: z.number().nullable(),
  ended: z.boolean(),
  feedback_withheld: z.boolean(),
});

export const sessionSchema = z
  .object({
    session_id: z.string(),
    agent_id: name,
    parent_session_id: name,
    depth: count.nullable(),
    task: name.describe('The first 500 characters of the task, or else of the first prompt.'),
    model: name,
    status: z
      .string()
      .describe("`running`, or the status of session_ended, or else that of its parent's child_returned."),
    stop_reason: name,
    started_at: time,
    last_event_at: time,
    ended_at: time.nullable(),
    untimed: z.boolean().describe('True when no event had a time, so that these are the times of arrival.'),
    duration_ms: z
      .number()
      .nullable()
      .describe('From its first event to its last, or what session_ended says if that is longer.'),
    event_count: count,
    llm_call_count: count,
    tool_call_count: count,
    tool_error_count: count,
    prompt_tokens: z.number(),
    completion_tokens: z.number(),
    cached_tokens: z.number(),
    total_tokens: z.number(),
    cost_usd: z.number().nullable().describe('Of the priced calls. Null when none of its calls had a price.'),
    unpriced_calls: count,
    feedback_withheld: z.boolean(),
    severity: severitySchema.nullable().describe('The gravest of all its assessments so far.'),
    assessment_count: count,
    alarm_count: count.describe('Assessments graver than info.'),
    labels: z.record(z.string(), z.string()),
    verdict: z
      .object({ outcome: z.enum(VERDICT_OUTCOMES), score: z.number().nullable(), reason: name })
      .nullable()
      .describe('How the run really went, as it was last graded.'),
    with_children: z
      .object({
        session_count: count,
        llm_call_count: count,
        tool_call_count: count,
        tool_error_count: count,
        total_tokens: z.number(),
        cost_usd: z.number().nullable(),
        unpriced_calls: count,
        severity: severitySchema.nullable(),
        alarm_count: count,
        cut: z.boolean().describe('True when there were too many sessions to count them all.'),
      })
      .describe('The figures of this session and all under it. Those outside this field are its own alone.'),
    live: liveSchema.nullable().describe('What the observers hold now. Null when they have no state for it.'),
  })
  .meta({ id: 'Session' });

export type Live = z.infer<typeof liveSchema>;
