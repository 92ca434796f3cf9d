import { type JsonObject, parseTime } from '@trimtab/events';
import { contentId, type Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import { chatUsage } from '../../usage.ts';
import type { Format, Reader } from '../format.ts';
import { ReleasedIds } from '../released-ids.ts';
import { Transcript } from '../transcript.ts';
import { ActionsRun } from './actions.ts';
import { KindsRun } from './kinds.ts';
import { sourceOf } from './source.ts';

const hasKind = (value: JsonObject) => /Event$|^Condensation/.test(pick.text(value.kind));

const isEvent = (value: JsonObject) =>
  'source' in value && (hasKind(value) || typeof (value.action ?? value.observation) === 'string');

/** Early evaluation outputs keep the history as pairs of an action and its observation. */
const historyOf = ({ history }: JsonObject) => pick.objects(Array.isArray(history) ? history.flat() : []);

/** A run has no id, so it is named by its first event, whose time is to the microsecond. */
function begin(output: Output, first: JsonObject, prefix = 'openhands') {
  const mark = contentId(pick.id(first.id), parseTime(first.timestamp), first.message).slice(0, 16);
  const session_id = pick.id(`${prefix}-${mark}`) as string;
  const transcript = new Transcript(output, { session_id, agent_id: 'openhands' });
  const Run = hasKind(first) ? KindsRun : ActionsRun;
  const run = new Run(transcript);
  const ids = new ReleasedIds(output, transcript.identity);
  const releasedRun = new Run(ids.transcript, true);
  transcript.released = ids;
  function tell(event: JsonObject): void {
    ids.step(() => releasedRun.tell(event));
    run.tell({ ...event, source: sourceOf(event) });
  }
  function end(error?: string): void {
    // The file's end is what makes this final, so it must not shift the ids of a longer file.
    transcript.key = 'end';
    if (error) transcript.end({ status: 'failed', stop_reason: error });
    else if (run.answer !== undefined) transcript.end({ status: 'completed', answer: run.answer });
    else transcript.close();
  }
  return { transcript, tell, end };
}

function readEvaluation(output: Output, value: JsonObject): void {
  const history = historyOf(value);
  const [first] = history;
  if (!first) {
    output.skip('holds no OpenHands events');
    return;
  }
  const { transcript, tell, end } = begin(output, first, pick.id(value.instance_id));
  output.coverage.addRecords(history.length);
  for (const event of history) tell(event);
  transcript.countRest(chatUsage(pick.object(pick.object(value.metrics).accumulated_token_usage)));
  end(pick.string(value.error));
}

function open(output: Output): Reader {
  let current: ReturnType<typeof begin> | undefined;
  let currentList: number | undefined;
  return {
    read({ value, list }) {
      if ('history' in value) return readEvaluation(output, value);
      if (!(current ? 'source' in value : isEvent(value))) return output.unknown(value.kind ?? value.type);
      if (!current || list !== currentList) {
        current?.end();
        current = begin(output, value);
        currentList = list;
      }
      current.tell(value);
    },
    end: () => current?.end(),
  };
}

export const openHands: Format = {
  name: 'openhands',
  title: 'OpenHands',
  recognises: (value) => isEvent(value) || historyOf(value).some(isEvent),
  open,
};
