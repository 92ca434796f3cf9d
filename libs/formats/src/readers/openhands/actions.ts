import { type JsonObject, parseTime } from '@trimtab/events';
import * as pick from '../../pick.ts';
import { chatUsage } from '../../usage.ts';
import { callsOf, modelCallOf } from '../chat/messages.ts';
import type { Call, Transcript } from '../transcript.ts';

const NOT_TOOLS = new Set<unknown>(['recall', 'change_agent_state', 'null', 'condensation_request']);

/** The call as the model made it, or else the action that it became. */
function callOf(event: JsonObject): Call {
  const metadata = pick.object(event.tool_call_metadata);
  const call_id = pick.id(metadata.tool_call_id);
  const reply = pick.objects(pick.object(metadata.model_response).choices)[0]?.message;
  const { thought: _thought, ...params } = pick.object(event.args);
  const made = callsOf(pick.object(reply)).find((call) => call.call_id === call_id);
  return made ?? { call_id, name: pick.string(metadata.function_name ?? event.action), params };
}

/** The layout of OpenHands 0.x: actions, and observations that name their action in `cause`. */
export class ActionsRun {
  readonly #transcript: Transcript;
  readonly #asReleased: boolean;
  #responseId: string | undefined;
  /** Finishing ends the run only if the user does not go on. */
  answer: string | undefined;

  /** Release 0.1.0 paired by `cause` alone. */
  constructor(transcript: Transcript, asReleased = false) {
    this.#asReleased = asReleased;
    this.#transcript = transcript;
  }

  tell(event: JsonObject): void {
    this.#transcript.time = parseTime(event.timestamp);
    if (typeof event.action === 'string') this.#action(event);
    else if (typeof event.observation === 'string') this.#observation(event);
    else this.#transcript.output.unknown(event.kind);
  }

  #action(event: JsonObject): void {
    const transcript = this.#transcript;
    const args = pick.object(event.args);
    const content = pick.text(args.content ?? event.message);
    if (event.action === 'system') transcript.say('system', content);
    else if (event.action === 'condensation')
      transcript.add({ type: 'memory_compacted', summary: pick.string(args.summary) });
    else if (NOT_TOOLS.has(event.action)) return;
    else if (event.source === 'user' && event.action === 'message') {
      this.answer = undefined;
      transcript.say('user', content);
    } else if (event.source === 'agent') {
      this.#reply(event, event.action === 'message' ? content : '');
      if (event.action === 'finish') {
        this.answer = pick.string(args.final_thought) ?? pick.string(args.thought) ?? content;
        if (event.tool_call_metadata) transcript.invoke(callOf(event), { output: '' });
        transcript.endTurn(true);
      } else if (event.action !== 'message') transcript.call(callOf(event), pick.id(event.id));
    }
  }

  /** Every action of one reply repeats the whole reply, usage included. */
  #reply(event: JsonObject, content: string): void {
    const transcript = this.#transcript;
    const response = pick.object(pick.object(event.tool_call_metadata).model_response);
    const call = modelCallOf(response);
    if (call.request_id && call.request_id === this.#responseId) return;
    this.#responseId = call.request_id;
    transcript.model = call.model ?? transcript.model;
    transcript.beginReply();
    transcript.think(pick.text(pick.object(event.args).thought));
    transcript.say('assistant', content);
    const total = pick.object(pick.object(event.llm_metrics).accumulated_token_usage);
    transcript.count(response.usage ? call : transcript.uncounted(chatUsage(total)));
  }

  #observation(event: JsonObject): void {
    const transcript = this.#transcript;
    const output = pick.text(event.content);
    const extras = pick.object(event.extras);
    const named = event.action_id ?? extras.action_id;
    const cause = pick.id(this.#asReleased ? event.cause : (event.cause ?? named));
    const exitCode = pick.number(pick.object(extras.metadata).exit_code ?? extras.exit_code);
    const refused = event.observation === 'error' || event.observation === 'user_rejected';
    const failed = refused || event.success === false || extras.error === true || output.startsWith('ERROR:');
    if (cause && transcript.awaits(cause))
      transcript.result(cause, { output, success: !failed && !exitCode });
    else if (refused) transcript.add({ type: 'error_raised', error: output });
  }
}
