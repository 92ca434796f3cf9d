import {
  type Assessment,
  type AvroField,
  EVENT_SCHEMA,
  type Event,
  FIXED_WORDS,
  fitToLimits,
  type Json,
  recordOf,
  splitEventSchema,
  withoutNull,
} from '@trimtab/events';
import type { Mask } from './mask.ts';
import { maskJson } from './mask-json.ts';

const FIXED_FIELDS = Object.values(FIXED_WORDS).map(([field]) => field);

function holdsText({ name, kind, type }: AvroField): boolean {
  // Masking an id could merge two sessions, or hide one from its owner. A fixed word must stay valid.
  if (kind === 'id' || FIXED_FIELDS.includes(name)) return false;
  const held = withoutNull(type);
  if (typeof held === 'string') return held === 'string';
  return held.type === 'map' || (held.type === 'array' && held.items === 'string');
}

const maskedNames = (fields: readonly AvroField[]) => fields.filter(holdsText).map(({ name }) => name);

const { bodies } = splitEventSchema(EVENT_SCHEMA);
const MASKED_FIELDS = new Map(
  bodies.map((body) => [body.name, ['attributes', ...maskedNames(recordOf(body)?.fields ?? [])]]),
);

/** A marker may be longer than its secret, so a field that grows past its limit is cut. */
export function maskEvent(event: Event, mask: Mask): Event {
  const fields = event as unknown as Record<string, Json | undefined>;
  let masked = fields;
  for (const name of MASKED_FIELDS.get(event.type) ?? []) {
    const value = maskJson(fields[name], mask);
    if (value === fields[name]) continue;
    if (masked === fields) masked = { ...fields };
    masked[name] = value;
  }
  return masked === fields ? event : fitToLimits(masked as unknown as Event);
}

export function maskAssessment(assessment: Assessment, mask: Mask): Assessment {
  return {
    ...assessment,
    summary: mask(assessment.summary),
    suggestions: assessment.suggestions.map((suggestion) => mask(suggestion)),
    observations: assessment.observations.map((observation) => ({
      ...observation,
      category: mask(observation.category),
      description: mask(observation.description),
      evidence: observation.evidence && mask(observation.evidence),
    })),
  };
}
