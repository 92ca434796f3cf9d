import { type Json, LIMITS } from '@trimtab/events';
import * as pick from '../pick.ts';
import type { Span } from './spans.ts';
import type { Attributes } from './values.ts';

/** Each label, with the attributes that it is read from, best first. */
const KNOWN = {
  user: ['user.id', 'enduser.id', 'langfuse.user.id', 'traceloop.association.properties.user_id'],
  version: ['service.version', 'langfuse.release', 'langfuse.version'],
  environment: ['deployment.environment.name', 'deployment.environment', 'langfuse.environment'],
  tags: ['tag.tags', 'langfuse.trace.tags'],
  prompt_version: [
    'llm.prompt_template.version',
    'gen_ai.prompt.version',
    'langfuse.observation.prompt.version',
  ],
};

/** Where libraries put the metadata that their user gave them, one attribute for each entry. */
const METADATA_PREFIX =
  /^(?:metadata|ai\.telemetry\.metadata|traceloop\.association\.properties|langfuse\.trace\.metadata)\./;
/** A framework's own entries, which say where in a run a span is, and the ids that name the session. */
const NO_LABEL = /^(?:langgraph_|ls_|lc_|checkpoint_|_|(?:thread|session|run)_?id$)/i;

function textOf(value: Json | undefined): string | undefined {
  const unpacked = pick.unpacked(value);
  const items = Array.isArray(unpacked) ? unpacked : [unpacked];
  const scalars = items.filter((item) => item != null && typeof item !== 'object');
  return scalars.join(',') || undefined;
}

function metadataOf(attributes: Attributes): [string, Json | undefined][] {
  const entries = Object.entries(pick.object(pick.unpacked(attributes.metadata)));
  for (const name in attributes)
    if (METADATA_PREFIX.test(name)) entries.push([name.replace(METADATA_PREFIX, ''), attributes[name]]);
  return entries.filter(([name]) => name && name.length <= LIMITS.labels.nameLength && !NO_LABEL.test(name));
}

/** Undefined when the span has none. Past the limit, metadata is left out. */
export function labelsOf({ attributes, resource }: Span): Record<string, string> | undefined {
  const known = Object.entries(KNOWN).map(([label, names]): [string, Json | undefined] => [
    label,
    names.map((name) => attributes[name] ?? resource[name]).find((value) => textOf(value)),
  ]);
  const labels = new Map<string, string>();
  for (const [name, value] of [...known, ...metadataOf(attributes)]) {
    const text = textOf(value);
    if (text && !labels.has(name) && labels.size < LIMITS.labels.count) labels.set(name, text);
  }
  return labels.size > 0 ? Object.fromEntries(labels) : undefined;
}
