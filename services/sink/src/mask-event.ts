import {
  type Assessment,
  type AvroField,
  EVENT_SCHEMA,
  type Event,
  type Json,
  type Mask,
  recordOf,
  splitEventSchema,
} from '@trimtab/events';

/** Some secrets show only by their key, so the mask also sees each pair as JSON spells it. */
function maskUnderKey(key: string, value: string, mask: Mask): string {
  const masked = mask(value);
  if (masked !== value || value.length > 1024) return masked;
  const head = `${JSON.stringify(key)}:`;
  const pair = head + JSON.stringify(value);
  const maskedPair = mask(pair);
  if (maskedPair === pair) return value;
  return maskedPair.slice(head.length).replace(/^"|"$/g, '');
}

function maskJson(value: Json | undefined, mask: Mask, key?: string): Json | undefined {
  if (typeof value === 'string') return key === undefined ? mask(value) : maskUnderKey(key, value, mask);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => maskJson(item, mask, key) as Json);
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [mask(name), maskJson(item, mask, name)]),
  );
}

// Ids stay as they are: masking one could merge two sessions, or hide one from its owner.
const maskedNames = (fields: readonly AvroField[]) =>
  fields.filter(({ name, kind }) => kind !== 'id' && name !== 'type').map(({ name }) => name);

const { bodies } = splitEventSchema(EVENT_SCHEMA);
const MASKED_FIELDS = new Map(
  bodies.map((body) => [body.name, ['attributes', ...maskedNames(recordOf(body)?.fields ?? [])]]),
);

export function maskEvent(event: Event, mask: Mask): Event {
  const fields = event as unknown as Record<string, Json | undefined>;
  let masked = fields;
  for (const name of MASKED_FIELDS.get(event.type) ?? []) {
    const value = maskJson(fields[name], mask);
    if (value === fields[name]) continue;
    if (masked === fields) masked = { ...fields };
    masked[name] = value;
  }
  return masked as unknown as Event;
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
