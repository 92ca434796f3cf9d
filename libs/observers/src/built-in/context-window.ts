import { type Severity, UsageError } from '@trimtab/events';
import { trusted } from '../guard.ts';
import type { Observer, Report } from '../observer.ts';
import { FLAG, readSettings, SHARE } from '../setting-rules.ts';
import { counted, fixed, grouped } from '../wording.ts';

export interface ContextWindowSettings {
  /** The share of the window in use at which severity becomes caution. Default 0.8. */
  readonly caution_utilization?: number;
  /** The same for warning. Default 0.95. */
  readonly warning_utilization?: number;
  readonly suggestions?: boolean;
}

const RULES = { caution_utilization: SHARE, warning_utilization: SHARE, suggestions: FLAG };
const DEFAULTS = { caution_utilization: 0.8, warning_utilization: 0.95, suggestions: true };
/** How far utilization must fall back before the note is withdrawn, so that hovering does not repeat it. */
const RELIEF = 0.05;

/** The latest prompt of the main loop, kept while it is crowded. */
interface Prompt {
  readonly tokens: number;
  readonly budget: number;
  /** Model calls cut since the window became crowded. */
  readonly truncations: number;
  readonly after_call: number;
}

export function contextWindow(given: ContextWindowSettings = {}): Observer<Prompt> {
  const settings = readSettings('context-window', given, RULES, DEFAULTS);
  if (settings.caution_utilization > settings.warning_utilization) {
    throw new UsageError('context-window: caution_utilization must not be above warning_utilization');
  }
  return trusted({
    name: 'ContextWindow',
    defaultTrigger: { on_change: true },
    remember({ event, memory, toolCallCount }) {
      if (event.type === 'memory_compacted') return undefined;
      if (event.type !== 'llm_called' || event.sub_call) return memory;
      const { prompt_tokens: tokens, context_budget: budget = 0, context_truncated } = event;
      if (!context_truncated) {
        // A call without a budget says nothing of utilization, but does show that truncation is over.
        if (budget === 0) return memory?.budget ? memory : undefined;
        if (tokens / budget < settings.caution_utilization - (memory ? RELIEF : 0)) return undefined;
      }
      const truncations = (memory?.truncations ?? 0) + Number(context_truncated);
      return { tokens, budget, truncations, after_call: toolCallCount };
    },
    hasChanged: ({ event }) => event.type === 'llm_called' || event.type === 'memory_compacted',
    observe({ memory: prompt }) {
      if (!prompt) return undefined;
      const isCut = prompt.truncations > 0;
      const severity: Severity =
        isCut || prompt.tokens / prompt.budget >= settings.warning_utilization ? 'warning' : 'caution';
      return {
        pattern: isCut ? 'truncation' : 'utilization',
        severity,
        report: () => report(prompt, settings.suggestions),
      };
    },
  });
}

function report({ tokens, budget, truncations, after_call }: Prompt, suggests: boolean): Report {
  const share = budget > 0 ? `${fixed((tokens / budget) * 100, 1)}%` : undefined;
  const prompt =
    after_call > 0 ? `The prompt after call #${after_call}` : 'The prompt before the first tool call';
  const size = share
    ? `${grouped(tokens)} of ${grouped(budget)} tokens (${share})`
    : `${grouped(tokens)} tokens`;
  return {
    summary:
      truncations > 0
        ? `The prompt was truncated to fit the context window in ${counted(truncations, 'model call')}, so earlier content may be missing.`
        : `The context window is ${share} full.`,
    observations: [
      {
        category: truncations > 0 ? 'truncation' : 'utilization',
        description: `${prompt} held ${size}.`,
        call_indexes: after_call > 0 ? [after_call] : [],
      },
    ],
    suggestions: suggests ? ['Notes of what matters, and narrower reads, keep it from being lost.'] : [],
  };
}
