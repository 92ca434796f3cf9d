import { z } from 'zod';

const MAX_POLICIES = 200;

/** YAML reads `version: 1.10` as the number 1.1, so a number is refused and not guessed at. */
const pattern = z.string('must be text; put a number in quotes').max(256);
const amount = z.number().min(0).max(1e12);
const count = z.int().min(0).max(1e12);
const silenceSeconds = z.number().min(0).max(31_536_000);

export const matchSchema = z.strictObject({
  agent_id: pattern.optional(),
  project: pattern.optional(),
  labels: z.record(z.string(), pattern).optional(),
});

const policySchema = z.strictObject({
  match: matchSchema.default({}),
  budget: z
    .strictObject({
      max_tokens: count.optional(),
      max_tool_calls: count.optional(),
      max_cost_usd: amount.optional(),
      max_seconds: amount.optional(),
      include_children: z.boolean().optional(),
    })
    .optional(),
  silence_seconds: silenceSeconds.optional(),
  // Checked by the library that reads it.
  observers: z.unknown().optional(),
});

export const agentSections = {
  agents: z.array(policySchema).max(MAX_POLICIES).default([]),
  silence_seconds: silenceSeconds.optional(),
  baseline: z.strictObject({ enabled: z.boolean().default(true) }).prefault({}),
};
