import type { JsonObject } from '@trimtab/events';
import * as pick from '../../pick.ts';
import type { Ending, Transcript } from '../transcript.ts';
import { callsOf, textOf, timeOf } from './messages.ts';

const COMMAND_START = /```(?:bash|mswea_bash_command)[^\S\n]*\n/;
const RETURN_CODE = /^\s*(?:<exception>[\s\S]*?<\/exception>\s*)?<returncode>(-?\d+)<\/returncode>/;
const SUBMIT = /COMPLETE_TASK_AND_SUBMIT_FINAL_OUTPUT|MINI_SWE_AGENT_FINAL_OUTPUT/;
const TIMED_OUT = /^The last command <command>/;

/** The first fenced command. If that fence never closes, no later one does. */
function commandIn(reply: string): string | undefined {
  const fence = COMMAND_START.exec(reply);
  if (!fence) return undefined;
  const start = fence.index + fence[0].length;
  const end = reply.indexOf('\n```', start);
  return end < 0 ? undefined : reply.slice(start, end).trim();
}

export function isMiniSweAgent(messages: readonly JsonObject[]): boolean {
  return messages.some((message) => message.role === 'user' && RETURN_CODE.test(textOf(message)));
}

/** The ending that SWE-agent and mini-swe-agent state in `info`. Handing in a patch is completing the run. */
export function endingOf(info: JsonObject): Ending | undefined {
  const stop_reason = pick.string(info.exit_status);
  if (!stop_reason) return undefined;
  const status = stop_reason.toLowerCase() === 'submitted' ? 'completed' : 'failed';
  return { status, stop_reason, answer: pick.string(info.submission) };
}

/** Reads the messages of one agent's run. */
export interface Run {
  /** How the run has ended, if no more messages come. */
  readonly ending?: Ending;
  tell(message: JsonObject): void;
}

/** mini-swe-agent writes its command in the text of a reply, and gets the result as the next user message. */
export class MiniSweAgentRun {
  ending: Ending | undefined;
  readonly #transcript: Transcript;
  readonly #plain: Run;
  #lastReply: JsonObject | undefined;

  /** `plain` reads the messages that mean what they mean in any chat. */
  constructor(transcript: Transcript, plain: Run) {
    this.#plain = plain;
    this.#transcript = transcript;
  }

  tell(message: JsonObject): void {
    const transcript = this.#transcript;
    const reply = this.#lastReply;
    this.#lastReply = message.role === 'assistant' && callsOf(message).length === 0 ? message : undefined;
    const extra = pick.object(message.extra);
    if (
      message.role !== 'exit' &&
      !(message.role === 'user' && (reply || extra.interrupt_type === 'FormatError'))
    ) {
      this.#plain.tell(message);
      return;
    }
    transcript.time = timeOf(message);
    if (message.role === 'exit') this.ending = endingOf(extra);
    const output = textOf(message);
    const stated = pick.objects(pick.object(reply?.extra).actions)[0]?.command;
    const command = pick.string(stated) ?? commandIn(reply ? textOf(reply) : '');
    const exitCode = pick.number(extra.returncode ?? RETURN_CODE.exec(output)?.[1]);
    const submitted = exitCode === undefined && SUBMIT.test(command ?? '') && !SUBMIT.test(output);
    if (exitCode !== undefined || submitted || TIMED_OUT.test(output)) {
      transcript.invoke(
        { name: 'bash', params: { command } },
        { output, success: submitted || exitCode === 0 },
      );
      this.ending ??= submitted ? { status: 'completed', answer: output || undefined } : undefined;
    } else if (message.role !== 'exit') {
      // The reply was malformed, or a limit was reached: nothing ran.
      this.ending = undefined;
      transcript.add({ type: 'error_raised', error: output });
    } else if (transcript.awaits() && this.ending?.status === 'completed') {
      transcript.result(undefined, { output });
    }
  }
}
