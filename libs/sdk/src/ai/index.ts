import { gateway, type LanguageModelMiddleware, type ToolSet, wrapLanguageModel } from 'ai';
import type { Session } from '../session.ts';
import { insertionPoint } from '../with-context.ts';
import { ModelCall } from './model-call.ts';
import { keysOf, withPlacedAdvice } from './place-advice.ts';
import { type Failed, ToolCalls } from './tool-calls.ts';
import type { Model, Prompt, StreamPart, WrappedModel } from './types.ts';
import { requestedTier } from './usage.ts';

export interface WithTrimtabOptions<Tools extends ToolSet> {
  /** A model, or an id for the AI SDK's default provider. */
  readonly model: Model | string;
  readonly tools?: Tools;
  /** For tools that return their failures instead of throwing them. */
  readonly failed?: Failed;
  /** The most prompt tokens that the model takes, for the ContextWindow observer. */
  readonly contextBudget?: number;
  /** What the calls are for, such as planning or coding. */
  readonly capability?: string;
}

/**
 * The model and tools to spread into `generateText`, `streamText` or an agent. They record every prompt, model
 * call and tool call, and add new advice to the end of a prompt. It stays in that place in every later one.
 */
export function withTrimtab<Tools extends ToolSet = Record<never, never>>(
  session: Session,
  { model, tools = {} as Tools, failed, contextBudget, capability }: WithTrimtabOptions<Tools>,
): { model: WrappedModel; tools: Tools } {
  const inner =
    typeof model === 'string'
      ? ((globalThis.AI_SDK_DEFAULT_PROVIDER ?? gateway).languageModel(model) as Model)
      : model;
  const toolCalls = new ToolCalls(session, tools, failed);
  const fields = {
    model: inner.modelId,
    provider: inner.provider,
    context_budget: contextBudget,
    capability,
  };
  const isClaude = /anthropic|claude/i.test(`${inner.provider} ${inner.modelId}`);
  // A call that is retried comes with the same prompt.
  const recorded = new WeakSet<Prompt>();

  async function watch<Result>(
    start: () => PromiseLike<Result>,
    providerOptions: unknown,
  ): Promise<[ModelCall, Result]> {
    const call = new ModelCall(session, toolCalls, {
      ...fields,
      service_tier: requestedTier(providerOptions),
    });
    try {
      return [call, await start()];
    } catch (error) {
      call.addPart({ type: 'error', error });
      throw error;
    }
  }

  const middleware: LanguageModelMiddleware = {
    specificationVersion: 'v3',

    async transformParams({ params }) {
      const { prompt } = params;
      const keys = keysOf(prompt);
      if (!recorded.has(prompt)) {
        recorded.add(prompt);
        const at = insertionPoint(prompt);
        recordNew(session, toolCalls, prompt.slice(0, at));
        // Only after a message that no model has answered yet.
        const lastReply = prompt.slice(0, at).findLastIndex(({ role }) => role === 'assistant');
        if (keys.slice(lastReply + 1).some(Boolean))
          await session.adviceLog.placeAtEnd(keys.filter((key) => key !== undefined));
      }
      return { ...params, prompt: withPlacedAdvice(prompt, keys, session.adviceLog, isClaude) };
    },

    async wrapGenerate({ doGenerate, params }) {
      const [call, result] = await watch(doGenerate, params.providerOptions);
      call.generated(result);
      return result;
    },

    async wrapStream({ doStream, params }) {
      const [call, result] = await watch(doStream, params.providerOptions);
      const watcher = new TransformStream<StreamPart, StreamPart>({
        transform(part, controller) {
          call.addPart(part);
          controller.enqueue(part);
        },
      });
      return { ...result, stream: result.stream.pipeThrough(watcher) };
    },
  };

  return { model: wrapLanguageModel({ model: inner, middleware }), tools: toolCalls.wrapped() as Tools };
}

/** What follows the model's last reply is what it has not seen before. */
function recordNew(session: Session, toolCalls: ToolCalls, prompt: Prompt): void {
  const lastReply = prompt.findLastIndex(({ role }) => role === 'assistant');
  for (const message of prompt.slice(lastReply + 1)) {
    if (message.role === 'tool') toolCalls.recordFromPrompt(prompt[lastReply], message);
    else if (message.role === 'system') session.message('system', message.content);
    else {
      const parts = message.content.map((part) => (part.type === 'text' ? part.text : `[${part.type}]`));
      session.message('user', parts.join('\n'));
    }
  }
}
