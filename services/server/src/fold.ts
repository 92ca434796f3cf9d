import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createFold, type Fold, observersFromSettings } from '@trimtab/observers';
import type { Price } from '@trimtab/pricing';
import { createPrice, parsePriceOverrides } from '@trimtab/pricing';
import type { Settings } from './settings/index.ts';
import { maskOf } from './settings/security.ts';

export function priceOf(settings: Settings): Price {
  return createPrice(parsePriceOverrides(settings.prices));
}

/** The fold that the settings describe, with users' own observers loaded from beside the settings file. */
export async function foldOf(settings: Settings): Promise<Fold> {
  const load = (specifier: string) => import(pathToFileURL(resolve(settings.baseDir, specifier)).href);
  return createFold({
    observers: await observersFromSettings(settings.observers, load),
    maxAgeCalls: settings.max_age_calls,
    lessons: settings.lessons.enabled,
    mask: maskOf(settings),
    price: priceOf(settings),
  });
}
