import type { JsonObject } from '@trimtab/events';
import * as pick from '../../pick.ts';
import type { Transcript } from '../transcript.ts';
import { blocksOf, modelCallOf, roleOf, tellMessage, textOf, timeOf } from './messages.ts';
import { callIdOf, callOf, kindOf, resultOf } from './response-items.ts';

const OWN_BLOCKS = new Set<unknown>(['input_text', 'output_text']);

/** A `reasoning` item alone proves nothing: other programs have records of that name. */
export const isResponsesItem = (item: JsonObject) =>
  /^(?:response|call|result|hosted)$/.test(kindOf(item) ?? '') ||
  blocksOf(item).some((block) => OWN_BLOCKS.has(block.type));

/** Chat messages, among which may be the items of the Responses API. There one reply is several items in a row. */
export class ItemsRun {
  readonly #transcript: Transcript;
  /** What the reply under way last held. A message goes on with one that ends in an item, but not in a message. */
  #replyEnd: 'item' | 'message' | undefined;
  #inResponse = false;

  constructor(transcript: Transcript) {
    this.#transcript = transcript;
  }

  tell(item: JsonObject): void {
    const transcript = this.#transcript;
    const kind = kindOf(item);
    if (!kind) {
      this.#message(item);
      return;
    }
    if (!this.#inResponse) transcript.time = timeOf(item);
    if (kind === 'response') this.#response(item);
    else if (kind === 'compaction') transcript.add({ type: 'memory_compacted' });
    else if (kind === 'result') {
      transcript.result(callIdOf(item), resultOf(item), pick.string(item.name));
      if (item.execution !== 'server') this.#replyEnd = undefined;
    } else if (kind !== 'bookkeeping') {
      if (!this.#replyEnd) transcript.beginReply();
      this.#replyEnd = 'item';
      if (kind === 'hosted') transcript.invoke(callOf(item), resultOf(item));
      else if (kind === 'call') transcript.call(callOf(item));
      else transcript.think(pick.text(item.rawContent) || pick.text(item.content) || pick.text(item.summary));
    }
  }

  #message(message: JsonObject): void {
    const transcript = this.#transcript;
    const isReply = roleOf(message) === 'assistant';
    const goesOn = this.#replyEnd === 'item' || (this.#inResponse && this.#replyEnd === 'message');
    if (isReply && goesOn && !message.tool_calls) {
      transcript.say('assistant', textOf(message));
      transcript.answer();
    } else {
      const timestamp = this.#inResponse && transcript.time !== undefined ? transcript.time / 1e6 : undefined;
      tellMessage(transcript, timestamp ? { ...message, timestamp } : message);
    }
    this.#replyEnd = isReply ? 'message' : undefined;
  }

  #response(response: JsonObject): void {
    const transcript = this.#transcript;
    const call = modelCallOf(response);
    const items = pick.objects(response.output).filter((item) => kindOf(item) !== 'response');
    transcript.model = call.model ?? transcript.model;
    transcript.output.coverage.addRecords(items.length);
    this.#replyEnd = undefined;
    this.#inResponse = true;
    if (items.length === 0) transcript.beginReply();
    for (const item of items) this.tell(item);
    this.#inResponse = false;
    this.#replyEnd = undefined;
    transcript.count({
      ...call,
      stop_reason: pick.string(pick.object(response.incomplete_details).reason),
      cost_usd: call.cost_usd ?? (pick.amount(pick.object(response.extra).cost) || undefined),
    });
    const { message = response.error } = pick.object(response.error);
    if (message) transcript.add({ type: 'error_raised', error: pick.text(message) });
  }
}
