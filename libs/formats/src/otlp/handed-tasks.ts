import { deriveId } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../limits.ts';
import * as pick from '../pick.ts';
import { flatPromptOf } from './messages.ts';
import type { Entry, Turn } from './tree.ts';
import type { Attributes } from './values.ts';

const MAX_CALLS = 16;
const MAX_ARGUMENTS = 8;

interface HandedTask {
  readonly parent: Turn;
  /** The parent's model turn. Once it has moved on, the tool call is over. */
  readonly iteration: number | undefined;
  readonly childId: string;
}

function textArguments(attributes: Attributes): string[] {
  const texts: string[] = [];
  for (let at = 0; at < MAX_CALLS; at++) {
    const recorded =
      attributes[`llm.output_messages.0.message.tool_calls.${at}.tool_call.function.arguments`];
    if (recorded === undefined) break;
    const values = Object.values(pick.object(pick.unpacked(recorded))).slice(0, MAX_ARGUMENTS);
    texts.push(...values.flatMap((value) => pick.string(value) ?? []));
  }
  return texts;
}

/**
 * Recognises an agent inside a tool call before the tool's span has arrived, in OpenInference's spans: its prompt is
 * an argument of a tool call that is still under way.
 */
export class HandedTasks {
  readonly #tasks = lru<HandedTask>(FILE_LIMITS.rememberedIds);

  note({ span, trace }: Entry, parent: Turn): void {
    const texts = textArguments(span.attributes);
    const own = texts.length > 0 && flatPromptOf(span.attributes);
    for (const text of texts) {
      // The agent's own next call has its own prompt, and two children with one prompt cannot be told apart.
      if (!own || text === own || texts.indexOf(text) !== texts.lastIndexOf(text)) continue;
      const digest = deriveId(text);
      const childId = deriveId(span.traceId, span.spanId, digest);
      this.#tasks.set(`${digest} ${trace.key}`, { parent, iteration: parent.iteration, childId });
    }
  }

  find({ span, trace }: Entry): HandedTask | undefined {
    const prompt = flatPromptOf(span.attributes);
    const task = prompt ? this.#tasks.get(`${deriveId(prompt)} ${trace.key}`) : undefined;
    return task && task.iteration === task.parent.iteration ? task : undefined;
  }
}
