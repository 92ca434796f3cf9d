import type { SessionRef } from '@trimtab/events';
import { describeCall } from '@trimtab/observers';
import type { Warehouse } from '@trimtab/warehouse';

/** Of more turns than this after one prompt, the last are weighed. */
const MAX_WEIGHED = 300;
const MAX_PARAMS_LENGTH = 20_000;

interface Row {
  readonly turn_idx: number;
  readonly turn_kind: string;
  readonly name: string;
  readonly success: boolean;
  /** Empty when it is too long to read, as only what writes a file is. */
  readonly params: string;
  readonly output: string;
}

function readRows(warehouse: Warehouse, session: SessionRef, promptIdx: number): Promise<Row[]> {
  const after =
    'project = {project:String} AND session_id = {session_id:String} AND turn_idx > {prompt:UInt64}';
  return warehouse.query<Row>(
    `SELECT turn_idx, turn_kind, name, success, leftUTF8(ifNull(text, ''), 1000) AS output,
       if(length(e.params) > ${MAX_PARAMS_LENGTH}, '', ifNull(e.params, '{}')) AS params
     FROM stored_events AS e WHERE ${after} AND turn_kind IN ('tool_call', 'reply') AND turn_idx < (
       SELECT ifNull(minOrNull(turn_idx), bitNot(toUInt64(0))) FROM stored_events WHERE ${after} AND turn_kind = 'prompt')
     ORDER BY event_index DESC LIMIT ${MAX_WEIGHED}`,
    { ...session, prompt: promptIdx },
  );
}

/** The calls that worked, latest first. Of a call that was repeated, the last counts. */
function workingCalls(rows: readonly Row[]) {
  const seen = new Set<string>();
  return rows.flatMap((row) => {
    const key = `${row.name} ${row.params}`;
    if (row.turn_kind !== 'tool_call' || seen.has(key)) return [];
    seen.add(key);
    const { effect, isLong, failed } = describeCall({ ...row, params: JSON.parse(row.params || '{}') });
    return failed
      ? []
      : { at: row.turn_idx, effect: row.params ? effect : 'change', isLong: isLong || !row.params };
  });
}

/**
 * The `turn_idx` of the turns that did the work after a prompt, in order: the changes, the command that checked
 * them and the closing reply. A run that only read gives its last reading.
 */
export async function keyStepIndexes(
  warehouse: Warehouse,
  session: SessionRef,
  promptIdx: number,
  limit: number,
): Promise<number[]> {
  const rows = await readRows(warehouse, session, promptIdx);
  const calls = workingCalls(rows);
  // Writing something is more likely the work than tidying up afterwards.
  const changes = calls.filter(({ effect }) => effect === 'change').sort((a, b) => +b.isLong - +a.isLong);
  const commands = calls.filter(({ effect }) => effect === 'unknown');
  const work = [...changes.slice(0, 1), ...commands.slice(0, 1), ...changes.slice(1), ...commands.slice(1)];
  const chosen = (work.length > 0 ? work : calls.slice(0, 1)).map(({ at }) => at);
  const reply = rows[0]?.turn_kind === 'reply' ? [rows[0].turn_idx] : [];
  // The latest result says most, since it is the one that the run ended on.
  const results = chosen.map((at) => at + 1).sort((a, b) => b - a);
  const byWorth = [...chosen.slice(0, 3), ...reply, ...chosen.slice(3), ...results];
  return byWorth.slice(0, limit).sort((a, b) => a - b);
}
