import { type Event, InvalidDataError, isJsonObject, type Json, type JsonObject } from '@trimtab/events';

/** Each costs another reading of the event. */
const MAX_BAD_FIELDS = 16;
const FALSE = /^\s*(?:false|no|0)\s*$/i;
/** These say where an event belongs, so it cannot go without them. */
const ADDRESS = new Set(['session_id', 'project']);

/** What takes a bad field's place, where leaving it out would lose the event or turn a failure into a success. */
function substituteFor(field: string, value: Json): Json | undefined {
  if (ADDRESS.has(field)) return Number.isSafeInteger(value) ? String(value) : undefined;
  if (field === 'success') return typeof value !== 'object' && FALSE.test(String(value)) ? false : undefined;
  return field === 'name' || field === 'role' ? 'unknown' : undefined;
}

function without(fields: JsonObject, name: string): JsonObject {
  const { [name]: _bad, ...rest } = fields;
  return rest;
}

/** `path` is a field, a field of a field as in `budget.max_tokens`, or an item as in `scope[2]`. */
function mend(fields: JsonObject, path: string): { fields: JsonObject; outcome: string } | undefined {
  const [, name = '', inner = ''] = /^([^.[]*)\.?(.*)$/s.exec(path) ?? [];
  const value = fields[name];
  if (value == null || value === '' || name === 'type') return undefined;
  if (isJsonObject(value) && Object.hasOwn(value, inner))
    return { fields: { ...fields, [name]: without(value, inner) }, outcome: 'it was left out' };
  const substitute = substituteFor(name, value);
  if (substitute !== undefined)
    return {
      fields: { ...fields, [name]: substitute },
      outcome: `it was read as ${JSON.stringify(substitute)}`,
    };
  if (ADDRESS.has(name)) return undefined;
  // Calls whose arguments are unknown must not look equal.
  const unknown = fields.type === 'tool_invoked' && (name === 'params' || name === 'output');
  const rest = unknown ? { ...fields, content_hidden: true } : fields;
  return { fields: without(rest, name), outcome: `${inner ? name : 'it'} was left out` };
}

/** The event without the fields that `parse` refuses, and a reason for each. Undefined when it cannot do without one. */
export function repair(
  json: unknown,
  firstError: InvalidDataError,
  parse: (json: unknown) => Event,
): { event: Event; reasons: string[] } | undefined {
  if (!isJsonObject(json)) return undefined;
  const reasons: string[] = [];
  let [fields, error] = [json, firstError];
  while (reasons.length < MAX_BAD_FIELDS) {
    const mended = mend(fields, error.field);
    if (!mended) return undefined;
    fields = mended.fields;
    reasons.push(`${error.message}; ${mended.outcome}`);
    try {
      return { event: parse(fields), reasons };
    } catch (next) {
      if (!(next instanceof InvalidDataError)) throw next;
      error = next;
    }
  }
  return undefined;
}
