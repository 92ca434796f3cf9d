import type { EventType } from '@trimtab/events';

export const STILL_RUNNING = 'a call has no result yet, and the file is still being written';

const MAX_KINDS_NAMED = 3;
const MAX_KIND_LENGTH = 40;
const STOPPED_FOR_TOOL = /^(?:tool[_-]?(?:use|calls?)|function_call)$/;

/** How much of a file its reader understood. */
export class Coverage {
  /** A call was left for a later reading, and that has been said. */
  isUnfinished = false;
  readonly #unknownKinds = new Set<string>();
  #records = 0;
  #unknown = 0;
  #toolCalls = 0;
  #strayResults = 0;
  #unansweredCalls = 0;
  #modelCalls = 0;
  #askedForTools = false;

  /** A reader adds those that lie inside a document, such as its steps. */
  addRecords(count = 1): void {
    this.#records += count;
  }

  addUnknown(kind: unknown): void {
    this.#unknown++;
    if (typeof kind === 'string' && this.#unknownKinds.size < MAX_KINDS_NAMED)
      this.#unknownKinds.add(JSON.stringify(kind.slice(0, MAX_KIND_LENGTH)));
  }

  /** A result whose call was not found. */
  addStrayResult(): void {
    this.#strayResults++;
  }

  addEvent(event: { readonly type: EventType; readonly stop_reason?: string }): void {
    if (event.type === 'tool_invoked') this.#toolCalls++;
    if (event.type === 'tool_requested') this.#unansweredCalls++;
    if (event.type !== 'llm_called') return;
    this.#modelCalls++;
    this.#askedForTools ||= STOPPED_FOR_TOOL.test(event.stop_reason ?? '');
  }

  /** Why the file may have been misread. It holds no counts, so that the files of a folder can share one line. */
  doubt(formatTitle: string): string | undefined {
    const kinds =
      this.#unknownKinds.size > 0 ? ` (such as ${[...this.#unknownKinds].sort().join(', ')})` : '';
    const isMostlyUnknown = this.#unknown * 2 > this.#records;
    const unknown = `${isMostlyUnknown ? 'most' : 'some'} of its records are unknown${kinds}`;
    const missing = this.#missingCalls();
    if (!missing && !isMostlyUnknown) return undefined;
    return `read as ${formatTitle}, ${[missing, this.#unknown > 0 && unknown].filter(Boolean).join(', and ')}`;
  }

  /** A model that only talked is ordinary, unless something shows that there was more. */
  #missingCalls(): string | undefined {
    if (this.#strayResults * 2 > this.#toolCalls)
      return 'most results have no call, so their arguments are unknown';
    if (this.#toolCalls > 0 || this.isUnfinished) {
      const hasUnpaired = this.#strayResults + this.#unansweredCalls > 0;
      return hasUnpaired && this.#unknown > 0 ? 'some calls or results have no partner' : undefined;
    }
    if (this.#askedForTools || this.#unansweredCalls > 0)
      return 'the file yields no tool calls, though the model asked for some';
    if (this.#modelCalls === 0) return 'the file yields no calls';
    return this.#unknown > 0 ? 'the file yields no tool calls' : undefined;
  }
}
