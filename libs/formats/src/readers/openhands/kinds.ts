import { type JsonObject, parseTime } from '@trimtab/events';
import * as pick from '../../pick.ts';
import { addUsage, chatUsage, tokensOf, type Usage } from '../../usage.ts';
import type { Transcript } from '../transcript.ts';

/** The layout of the OpenHands V1 SDK, where each event names its `kind`. */
export class KindsRun {
  readonly #transcript: Transcript;
  #responseId: string | undefined;
  /** Token totals are saved just before the reply that they include. */
  #replyCounted = false;
  answer: string | undefined;

  constructor(transcript: Transcript) {
    this.#transcript = transcript;
  }

  tell(event: JsonObject): void {
    const transcript = this.#transcript;
    const call_id = pick.id(event.tool_call_id);
    transcript.time = parseTime(event.timestamp);
    switch (event.kind) {
      case 'SystemPromptEvent':
        transcript.say('system', pick.text(event.system_prompt));
        break;
      case 'MessageEvent':
        this.#message(event);
        break;
      case 'ActionEvent': {
        const { kind: _kind, ...action } = pick.object(event.action);
        const params = event.action ? action : pick.unpacked(pick.object(event.tool_call).arguments);
        this.#reply(event);
        transcript.think(pick.text(event.reasoning_content) || pick.text(event.thought));
        transcript.call({ call_id, name: pick.string(event.tool_name), params });
        this.answer = event.tool_name === 'finish' ? pick.text(action.message) : undefined;
        break;
      }
      case 'ObservationEvent': {
        const { content, output, is_error, exit_code } = pick.object(event.observation);
        const success = is_error !== true && !pick.number(exit_code);
        transcript.result(
          call_id,
          { output: pick.text(content ?? output), success },
          pick.string(event.tool_name),
        );
        break;
      }
      case 'AgentErrorEvent':
      case 'UserRejectObservation':
      case 'ConversationErrorEvent': {
        const output = pick.text(event.error ?? event.rejection_reason ?? event.detail);
        if (call_id && transcript.awaits(call_id)) transcript.result(call_id, { output, success: false });
        else transcript.add({ type: 'error_raised', error: output });
        break;
      }
      case 'Condensation':
        transcript.add({ type: 'memory_compacted', summary: pick.string(event.summary) });
        break;
      case 'ConversationStateUpdateEvent':
        if (event.key === 'stats') this.#count(pick.object(pick.object(event.value).usage_to_metrics));
    }
  }

  #message(event: JsonObject): void {
    const message = pick.object(event.llm_message);
    if (event.source === 'agent') this.#reply(event);
    else this.answer = undefined;
    const role = event.source === 'agent' ? 'assistant' : event.source === 'user' ? 'user' : 'system';
    this.#transcript.say(role, pick.text(message.content));
  }

  #reply(event: JsonObject): void {
    const responseId = pick.id(event.llm_response_id);
    if (!this.#replyCounted && (!responseId || responseId !== this.#responseId))
      this.#transcript.beginReply();
    this.#responseId = responseId;
    this.#replyCounted = false;
  }

  #count(metrics: JsonObject): void {
    const transcript = this.#transcript;
    const users = pick.objects(Object.values(metrics));
    const total = users.reduce<Usage>(
      (sum, { accumulated_token_usage, accumulated_cost }) =>
        addUsage(
          sum,
          chatUsage({ ...pick.object(accumulated_token_usage), cost: accumulated_cost || undefined }),
        ),
      {},
    );
    const usage = transcript.uncounted(total);
    if (tokensOf(usage) === 0) return;
    transcript.model = pick.string(pick.object(metrics.default ?? metrics.agent ?? users[0]).model_name);
    transcript.beginReply();
    transcript.count(usage);
    this.#replyCounted = true;
  }
}
