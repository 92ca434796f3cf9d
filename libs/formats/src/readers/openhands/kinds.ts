import { type JsonObject, parseTime } from '@trimtab/events';
import { FILE_LIMITS } from '../../limits.ts';
import * as pick from '../../pick.ts';
import { addUsage, chatUsage, tokensOf, type Usage } from '../../usage.ts';
import type { Transcript } from '../transcript.ts';

const BOOKKEEPING =
  /^(?:Condensation(?:Request|SummaryEvent)|(?:StreamingDelta|LLMCompletionLog|HookExecution|SecurityAnalysis|Pause|Interrupt|Token)Event)$/;

/** The layout of the OpenHands V1 SDK, where each event names its `kind`. */
export class KindsRun {
  readonly #transcript: Transcript;
  readonly #asReleased: boolean;
  /** What each action that waits is known by in the transcript. */
  readonly #keys = new Map<string, string>();
  #responseId: string | undefined;
  /** Token totals are saved just before the reply that they include. */
  #replyCounted = false;
  answer: string | undefined;

  /** Release 0.1.0 paired by `tool_call_id` alone. */
  constructor(transcript: Transcript, asReleased = false) {
    this.#asReleased = asReleased;
    this.#transcript = transcript;
  }

  tell(event: JsonObject): void {
    const transcript = this.#transcript;
    const call_id = pick.id(event.tool_call_id);
    const key = this.#takeKey(pick.id(event.action_id)) ?? call_id;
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
        transcript.call(
          { call_id, name: pick.string(event.tool_name), params },
          this.#keyFor(pick.id(event.id), call_id),
        );
        this.answer = event.tool_name === 'finish' ? pick.text(action.message) : undefined;
        break;
      }
      case 'ObservationEvent': {
        const { content, output, is_error, exit_code } = pick.object(event.observation);
        const success = is_error !== true && !pick.number(exit_code);
        transcript.result(
          key,
          { output: pick.text(content ?? output), success },
          pick.string(event.tool_name),
        );
        break;
      }
      case 'AgentErrorEvent':
      case 'UserRejectObservation':
      case 'ConversationErrorEvent': {
        const output = pick.text(event.error ?? event.rejection_reason ?? event.detail);
        if (key && transcript.awaits(key)) transcript.result(key, { output, success: false });
        else transcript.add({ type: 'error_raised', error: output });
        break;
      }
      case 'Condensation':
        transcript.add({ type: 'memory_compacted', summary: pick.string(event.summary) });
        break;
      case 'ConversationStateUpdateEvent':
        if (event.key === 'stats') this.#count(pick.object(pick.object(event.value).usage_to_metrics));
        break;
      default:
        if (!BOOKKEEPING.test(pick.text(event.kind))) transcript.output.unknown(event.kind);
    }
  }

  /** A call may have no id, or share it with another, but its action's id is its own. */
  #keyFor(actionId: string | undefined, call_id: string | undefined): string | undefined {
    if (this.#asReleased || !actionId) return call_id;
    const key = call_id && !this.#transcript.awaits(call_id) ? call_id : actionId;
    this.#keys.set(actionId, key);
    if (this.#keys.size > FILE_LIMITS.openCalls) this.#takeKey(this.#keys.keys().next().value);
    return key;
  }

  #takeKey(actionId = ''): string | undefined {
    const key = this.#keys.get(actionId);
    this.#keys.delete(actionId);
    return key;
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
