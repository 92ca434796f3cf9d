import { type JsonObject, LIMITS, TURN_KINDS } from '@trimtab/events';
import { OUTCOMES } from '@trimtab/memory';
import { z } from 'zod';

const MAX_QUERY_LENGTH = 100_000;

export const id = z.string().min(1).max(LIMITS.idLength);
export const queryText = z.string().max(MAX_QUERY_LENGTH).describe('Any text. Nothing in it is an operator.');
export const outcome = z.enum(OUTCOMES);

/** An optional field of a body, where clients in many languages send null for "not given". */
export const optional = <T extends z.ZodType>(schema: T) =>
  schema.nullish().transform((value) => value ?? undefined);

// Checked and passed on as it is: a parsed copy would lose a key named __proto__.
export const dataSchema = z
  .unknown()
  .refine(
    (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
    'must be an object',
  )
  .meta({
    type: 'object',
    description: 'Any JSON object. A captured one has run_id, metadata, turns and outcome.',
  }) as z.ZodType<JsonObject, JsonObject>;

export const trajectorySchema = z
  .object({
    id: z.string(),
    agent_id: z.string().nullable(),
    session_id: z.string().describe('Erasing this session removes the trajectory.'),
    data: dataSchema,
    searchable_summary: z.string().nullable().describe('Null until the trajectory is processed.'),
    outcome_score: z.number().nullable().describe('Quality, from 0 to 1.'),
    score_reasoning: z.string().nullable(),
    tags: z.array(z.string()),
    processed_by: z.string().nullable().describe('The model that wrote the four fields above, or heuristic.'),
    embedding_model: z.string().nullable().describe('Null while it has no embedding.'),
    created_at: z.string(),
    updated_at: z.string(),
  })
  .meta({ id: 'Trajectory' });

export const turnRecordSchema = z
  .object({
    id: z.number().int(),
    session_id: z.string(),
    parent_session_id: z.string().nullable(),
    turn_idx: z.number().int().describe('Its place among the turns of its session, from 0.'),
    role: z.string(),
    kind: z.enum(TURN_KINDS),
    tool_name: z.string().nullable(),
    content: z.string(),
    created_at: z.string(),
  })
  .meta({ id: 'TurnRecord' });
