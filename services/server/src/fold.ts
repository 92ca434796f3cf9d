import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, UsageError } from '@trimtab/events';
import { createFold, type Fold, observersFromSettings, type Policy } from '@trimtab/observers';
import type { Price } from '@trimtab/pricing';
import { createPrice, parsePriceOverrides } from '@trimtab/pricing';
import type { Settings } from './settings/index.ts';
import { maskOf } from './settings/security.ts';

export function priceOf(settings: Settings): Price {
  return createPrice(parsePriceOverrides(settings.prices));
}

/** The observers and policies that the settings describe, with users' own observers loaded from beside the file. */
export async function observersOf(settings: Settings) {
  const load = (specifier: string) => import(pathToFileURL(resolve(settings.baseDir, specifier)).href);
  const policies: Policy[] = [];
  for (const [index, { observers, ...policy }] of settings.agents.entries()) {
    try {
      policies.push({
        ...policy,
        observers: observers == null ? undefined : await observersFromSettings(observers, load),
      });
    } catch (error) {
      throw new UsageError(`agents[${index}].${messageOf(error)}`, { cause: error });
    }
  }
  return { observers: await observersFromSettings(settings.observers, load), policies };
}

export async function foldOf(settings: Settings): Promise<Fold> {
  return createFold({
    ...(await observersOf(settings)),
    maxAgeCalls: settings.max_age_calls,
    lessons: settings.lessons.enabled,
    baseline: settings.baseline.enabled,
    silenceSeconds: settings.silence_seconds,
    mask: maskOf(settings),
    price: priceOf(settings),
  });
}
