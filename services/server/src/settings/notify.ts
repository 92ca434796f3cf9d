import { deriveId } from '@trimtab/events';
import type { Receiver } from '@trimtab/notifier';
import { z } from 'zod';
import { matchSchema } from './agents.ts';

const MAX_RECEIVERS = 32;
/** A person reads Slack, and a program that reads a webhook can group alarms as it likes. */
const DEFAULT_REPEAT_SECONDS = { webhook: 0, slack: 900 };

const httpUrl = z.url({ protocol: /^https?$/, error: 'must be an http:// or https:// URL' });
const secret = z
  .string()
  .regex(
    /^whsec_(?=.)(?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?$/,
    'must be whsec_ and then base64, as from: echo whsec_$(openssl rand -base64 32)',
  );

const entrySchema = z
  .strictObject({
    name: z
      .string()
      .regex(/^[a-z\d][a-z\d_-]{0,62}$/, 'must be up to 63 lower-case letters, digits, - and _')
      .optional(),
    url: httpUrl,
    format: z.enum(['webhook', 'slack']).default('webhook'),
    secret: z.preprocess((one) => [one].flat(), z.array(secret).min(1).max(4)).optional(),
    severity: z.enum(['info', 'caution', 'warning']).default('warning'),
    match: matchSchema.default({}),
    repeat_seconds: z.number().min(0).max(86_400).optional(),
  })
  .refine(({ format, secret }) => format !== 'slack' || !secret, {
    path: ['secret'],
    error: 'is for webhooks only: Slack checks no signature',
  });

type Entry = z.output<typeof entrySchema>;

/** The default name stays the same when other receivers come and go, since its place in the log goes by it. */
function toReceiver(entry: Entry, index: number, entries: readonly Entry[]): Receiver {
  const { url, format, secret = [], severity, match } = entry;
  const sameUrlBefore = entries.slice(0, index).filter((other) => other.url === url && !other.name).length;
  const name = entry.name ?? `${format}-${deriveId(url, sameUrlBefore).slice(0, 8)}`;
  const repeatMs = 1000 * (entry.repeat_seconds ?? DEFAULT_REPEAT_SECONDS[format]);
  return { name, group: `notifier.${name}`, url, format, secrets: secret, severity, match, repeatMs };
}

export const notifySections = {
  notify: z
    .array(entrySchema, { error: 'must be a list of receivers, each with a url' })
    .max(MAX_RECEIVERS)
    .transform((entries) => entries.map(toReceiver))
    .refine((all) => new Set(all.map(({ name }) => name)).size === all.length, 'must not use one name twice')
    .default([]),
  public_url: httpUrl
    .refine((url) => !/[?#@]/.test(url), 'must have no query, fragment or password')
    .optional(),
};
