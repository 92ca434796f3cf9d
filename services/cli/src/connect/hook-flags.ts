import { messageOf, UsageError } from '@trimtab/events';
import { readFlags } from '@trimtab/hook';
import type { ServerFlags } from '../options.ts';

export interface HookOptions extends ServerFlags {
  readonly timeoutMs?: string;
  readonly beforeStop?: boolean;
  readonly label?: readonly string[];
}

/** The hook does not load our error classes, so it refuses its flags with plain errors. */
export function asUsage<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

/** A command's options, as the hook would read them. Throws UsageError where it would refuse them. */
export function hookFlagsOf({ url, key, project, timeoutMs, beforeStop, label = [] }: HookOptions) {
  const pairs = [
    ['--url', url],
    ['--key', key],
    ['--project', project],
    ['--timeout-ms', timeoutMs],
    ...label.map((pair) => ['--label', pair]),
  ];
  const args = pairs.flatMap(([name = '', value]) => (value ? [name, value] : []));
  return asUsage(() => readFlags(beforeStop ? [...args, '--before-stop'] : args, {}));
}
