import { deriveId, type JsonObject } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { numberedKeys } from '../advice.ts';
import { hasFailed } from '../record/watch-call.ts';
import type { Session } from '../session.ts';
import { insertionPoint } from '../with-context.ts';
import {
  type Api,
  type Call,
  objectsIn,
  type Part,
  type Reply,
  type Result,
  textOf,
  textPart,
} from './api.ts';

export interface ClientOptions {
  /** Says which results are failures. OpenAI's APIs have no flag for that. */
  readonly failed?: (output: string, name: string) => boolean;
  /** The most prompt tokens that the model takes, for the ContextWindow observer. */
  readonly contextBudget?: number;
  /** What the calls are for, such as planning or coding. */
  readonly capability?: string;
}

const MAX_REMEMBERED_CALLS = 1000;

function nameOf(parts: readonly Part[]): string | undefined {
  const result = parts.findLast((part) => part.kind === 'result');
  const prompt = parts.find((part) => part.kind === 'user');
  return result?.call_id ?? (prompt && 'text' in prompt ? deriveId(prompt.text) : undefined);
}

/** Records one conversation from its requests and replies, and keeps its advice in place. */
export class Conversation {
  readonly #session: Session;
  readonly #options: ClientOptions;
  /** The calls that the model has asked for. Some servers give several the same id. */
  readonly #open = lru<Call[]>(MAX_REMEMBERED_CALLS);
  readonly #answered = lru<true>(MAX_REMEMBERED_CALLS);
  /** What the requests since the last reply have brought, which a retry brings again. */
  readonly #unanswered = new Set<string>();
  /** Their results show only in the next request, so each stops being watched then. */
  readonly #watched: (() => void)[] = [];
  #replies = 0;

  constructor(session: Session, options: ClientOptions) {
    this.#session = session;
    this.#options = options;
  }

  /** Records what is new in a request, and gives it back with the advice. */
  async prepare(api: Api, request: JsonObject): Promise<JsonObject> {
    for (const returned of this.#watched.splice(0)) returned();
    const given = request[api.historyField];
    const items = typeof given === 'string' ? [{ role: 'user', content: given }] : objectsIn(given);
    const parts = items.map((item) => api.partsOf(item));
    const asked = items.slice(0, insertionPoint(items));
    const replyAt = asked.findLastIndex((item) => api.isFromModel(item));
    const isStored = api.isStored(request);

    const isFirst = this.#replies === 0 && replyAt < 0 && !isStored;
    const system = isFirst && api.systemField ? textOf(request[api.systemField]) : '';
    this.#recordNew(parts.slice(0, replyAt + 1).flat(), [
      ...textPart('system', system),
      ...parts.slice(replyAt + 1, asked.length).flat(),
    ]);

    const names = parts.map((own, at) =>
      api.isFromModel(items[at] as JsonObject) ? undefined : nameOf(own),
    );
    // A stored history shows each item once, so the same text in a later request is another item.
    const keys = numberedKeys(names).map((key) => (key && isStored ? `${this.#replies} ${key}` : key));
    const last = keys.findLastIndex(Boolean);
    const reply = items[replyAt];
    const canTake =
      last > replyAt &&
      api.withAdvice(items[last] as JsonObject, '.') !== items[last] &&
      (!reply || (api.takesAdviceAfter?.(reply) ?? true));
    const { adviceLog } = this.#session;
    if (canTake)
      await adviceLog.placeAtEnd(
        keys.filter((key) => key !== undefined),
        isStored,
      );

    const placed = keys.map((key) => adviceLog.placedAt(key ?? ''));
    if (!placed.some(Boolean)) return request;
    const advised = items.map((item, at) => (placed[at] ? api.withAdvice(item, placed[at]) : item));
    return { ...request, [api.historyField]: advised };
  }

  #recordNew(earlier: readonly Part[], latest: readonly Part[]): void {
    // A caller may put each result straight after its call, so that some stand before the reply's last item.
    const lastWithId = new Map(
      [...earlier, ...latest].map((part) => ['call_id' in part && part.call_id, part]),
    );
    for (const part of earlier)
      if (part.kind === 'result' && this.#open.has(part.call_id) && lastWithId.get(part.call_id) === part)
        this.#recordResult(part);

    const calls = new Map(earlier.flatMap((part) => (part.kind === 'call' ? [[part.call_id, part]] : [])));
    for (const [at, part] of latest.entries()) {
      if (part.kind === 'result') this.#recordResult(part, calls.get(part.call_id));
      else if (part.kind === 'user' || part.kind === 'system') {
        const key = deriveId(part.text, at);
        if (!this.#unanswered.has(key)) this.#session.message(part.kind, part.text);
        this.#unanswered.add(key);
      }
    }
  }

  #recordResult({ call_id, output, isError }: Result, inHistory?: Call): void {
    const [issued, ...others] = this.#open.get(call_id) ?? [];
    if (others.length > 0) this.#open.set(call_id, others);
    else this.#open.delete(call_id);
    const call = issued ?? (this.#answered.has(call_id) ? undefined : inHistory);
    if (!call) return;
    this.#answered.set(call_id, true);
    const { name, params } = call;
    const success = !isError && !hasFailed(() => this.#options.failed?.(output, name));
    this.#session.toolInvoked({ name, call_id, params, output, success });
  }

  recordReply({ fields, parts, subCalls = [] }: Reply): void {
    const { contextBudget: context_budget, capability } = this.#options;
    this.#replies++;
    this.#unanswered.clear();
    this.#session.llmCalled({ ...fields, context_budget, capability });
    for (const call of subCalls)
      this.#session.llmCalled({ ...call, provider: fields.provider, model: call.model ?? fields.model });
    // A call of an earlier reply that got no result must not be taken for a new one with its id.
    for (const part of parts) if (part.kind === 'call') this.#open.delete(part.call_id);
    for (const part of parts) {
      if (part.kind === 'call') this.#open.set(part.call_id, [...(this.#open.get(part.call_id) ?? []), part]);
      else if (part.kind === 'result') this.#recordResult(part);
      else if (part.kind === 'reasoning') this.#session.record({ type: 'reasoned', content: part.text });
      else this.#session.message('assistant', part.text);
    }
    for (const part of parts) {
      if (part.kind !== 'call' || !this.#open.has(part.call_id)) continue;
      const { name, params, call_id } = part;
      this.#watched.push(this.#session.slowCalls.watch({ name, params, call_id }));
    }
  }

  recordError(error: string): void {
    this.#session.record({ type: 'error_raised', error });
  }
}
