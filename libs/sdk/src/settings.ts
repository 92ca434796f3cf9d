import { DEFAULT_PROJECT, LIMITS, UsageError } from '@trimtab/events';
import { guarded, type OnProblem, printProblem } from './problems.ts';

export interface Options {
  /** The server. Default: TRIMTAB_URL, else http://127.0.0.1:4318. */
  readonly url?: string;
  /** Default: TRIMTAB_API_KEY. */
  readonly apiKey?: string;
  /** Default: TRIMTAB_PROJECT, else the key's project, else `default`. */
  readonly project?: string;
  /** False records nothing and gives no feedback. Default: TRIMTAB_ENABLED, else true. */
  readonly enabled?: boolean;
  /** How long `context()` waits before it gives no feedback. Default: TRIMTAB_CONTEXT_TIMEOUT_MS, else 2,000. */
  readonly contextTimeoutMs?: number;
  /** How long `flush()` and `close()` go on retrying a server that fails. Default 2,000. */
  readonly flushTimeoutMs?: number;
  /** The most event JSON that may wait to be sent. Default 32 MiB. */
  readonly maxBufferBytes?: number;
  /** Default: a line on standard error, at most one a minute of each kind. */
  readonly onProblem?: OnProblem;
}

export interface Settings extends Required<Omit<Options, 'url' | 'apiKey'>> {
  readonly url: string | undefined;
  readonly apiKey: string | undefined;
}

export const DEFAULT_URL = 'http://127.0.0.1:4318';
/** The longest that a timer can be set for. */
const MAX_AMOUNT = 2 ** 31 - 1;

export function amount(name: string, value: number): number {
  if (typeof value === 'number' && value >= 1 && value <= MAX_AMOUNT) return Math.ceil(value);
  throw new UsageError(`${name} must be a number from 1 to ${MAX_AMOUNT}, not ${value}`);
}

export function readSettings(options: Options, env = process.env): Settings {
  const url = options.url || env.TRIMTAB_URL || undefined;
  const apiKey = (options.apiKey || env.TRIMTAB_API_KEY)?.trim() || undefined;
  const project = options.project || env.TRIMTAB_PROJECT || DEFAULT_PROJECT;
  const enabled = options.enabled ?? !/^(false|0|no|off)$/i.test(env.TRIMTAB_ENABLED?.trim() ?? '');
  if (enabled) {
    if (url && !(/^https?:\/\//i.test(url) && URL.canParse(url)))
      throw new UsageError(`Trimtab's URL must look like ${DEFAULT_URL}, not ${JSON.stringify(url)}`);
    if (apiKey && /[^ -~]/.test(apiKey)) throw new UsageError("Trimtab's API key must be printable ASCII");
    if (project.length > LIMITS.idLength)
      throw new UsageError(`project is ${project.length} characters long; the limit is ${LIMITS.idLength}`);
  }
  return {
    url,
    apiKey,
    project,
    enabled,
    contextTimeoutMs: amount(
      'contextTimeoutMs',
      options.contextTimeoutMs ?? Number(env.TRIMTAB_CONTEXT_TIMEOUT_MS || 2000),
    ),
    flushTimeoutMs: amount('flushTimeoutMs', options.flushTimeoutMs ?? 2000),
    maxBufferBytes: amount('maxBufferBytes', options.maxBufferBytes ?? 32 * 1024 * 1024),
    onProblem: guarded('onProblem', options.onProblem ?? printProblem),
  };
}
