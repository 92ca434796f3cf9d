import { type JsonObject, type Micros, parseTime } from '@trimtab/events';
import { Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import type { Format, Reader } from '../format.ts';
import { Lineage } from './lineage.ts';
import { tierAfter } from './rules.ts';
import { Thread } from './thread.ts';

const ENVELOPES = new Set<unknown>(['session_meta', 'response_item', 'event_msg', 'turn_context']);

/** Before records had an envelope, a rollout began with this header and went on with bare items. */
const isOldHeader = (value: JsonObject) => !value.type && 'instructions' in value && 'timestamp' in value;

/** Takes the events of a copy that release 0.1.0 counted, so that those which follow keep their ids. */
class LeftOut extends Output {
  readonly #output: Output;

  constructor(output: Output) {
    super(() => {});
    this.#output = output;
  }

  override add(draft: { session_id: string; event_id?: string }): boolean {
    if (!draft.event_id) this.takePosition(draft.session_id);
    return true;
  }

  override takePosition(session_id: string): number {
    return this.#output.takePosition(session_id);
  }
}

/** A fork or a child may begin with a copy of its parent's turns, which the parent's own file accounts for. */
class Rollout {
  readonly lineage: Lineage;
  readonly thread: Thread;
  readonly #copy: Thread;

  constructor(output: Output, meta: JsonObject, time: Micros | undefined) {
    this.lineage = new Lineage(meta, time);
    this.thread = new Thread(output, this.lineage.identity, meta);
    this.#copy = new Thread(new LeftOut(output), this.lineage.identity, meta);
    this.#copy.transcript.start();
  }

  read(line: JsonObject): void {
    const { transcript, tokens } = this.thread;
    const payload = pick.object(line.payload);
    transcript.time = parseTime(line.timestamp);
    tokens.service_tier = tierAfter(payload, tokens.service_tier);
    if (!this.lineage.isCopied(line, transcript.time)) {
      this.thread.read(line);
      return;
    }
    const { wasKnownCopy } = this.lineage;
    if (payload.type === 'token_count') tokens.inherit(pick.object(payload.info), wasKnownCopy);
    if (wasKnownCopy) return;
    this.#copy.read(line);
    transcript.model = this.#copy.transcript.model ?? transcript.model;
    transcript.copiedIterations = this.#copy.transcript.iteration;
  }
}

function open(output: Output): Reader {
  let rollout: Rollout | undefined;
  return {
    read({ value }) {
      const meta = value.type === 'session_meta' ? pick.object(value.payload) : isOldHeader(value) && value;
      if (!meta) {
        // A file that has lost its head is named by its first record.
        rollout ??= new Rollout(output, { first: value }, undefined);
        rollout.read(value);
      } else if (!rollout?.lineage.ownsHeader(pick.id(meta.id))) {
        rollout?.thread.close();
        rollout = new Rollout(output, meta, parseTime(value.timestamp));
      }
    },
    end: () => rollout?.thread.close(),
  };
}

export const codex: Format = {
  name: 'codex',
  title: 'Codex rollouts',
  hasHook: true,
  recognises: (value) => (ENVELOPES.has(value.type) && 'payload' in value) || isOldHeader(value),
  open,
};
