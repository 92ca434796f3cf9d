import type { EventJson, Json } from '@trimtab/events';
import { maskCredentials } from '@trimtab/mask/credentials';
import { maskJson } from '@trimtab/mask/mask-json';

/** An event's JSON with its credentials masked. Masking an id could merge two, so ids stay, as they do on the server. */
export function maskedLine(event: EventJson): string {
  const fields = Object.entries(event as Record<string, Json | undefined>);
  const masked = fields.map(([name, value]) => [
    name,
    name.endsWith('_id') ? value : maskJson(value, maskCredentials),
  ]);
  return JSON.stringify(Object.fromEntries(masked));
}
