import { hash } from 'node:crypto';
import { BlockList, isIP } from 'node:net';
import type { AccessOptions } from '@trimtab/api';
import { DEFAULT_PROJECT, LIMITS, UsageError } from '@trimtab/events';
import type { Mask } from '@trimtab/mask';
import { createMask } from '@trimtab/mask/create-mask';
import { z } from 'zod';
import { KEY_ROLES } from './constants.ts';

const MAX_KEYS = 10_000;

const keySettings = z
  .strictObject({
    name: z.string().max(LIMITS.idLength).optional(),
    project: z.string().min(1).max(LIMITS.idLength).default(DEFAULT_PROJECT),
    roles: z.array(z.enum(KEY_ROLES), { error: 'must be a list such as [ingest, read]' }).min(1),
    key: z
      .string()
      .regex(
        /^[!-~]{16,256}$/,
        'must be 16 to 256 ASCII characters without spaces; "trimtab keys new" makes one',
      )
      .optional(),
    sha256: z
      .string()
      .regex(/^[\da-f]{64}$/i, 'must be 64 hexadecimal digits')
      .optional(),
  })
  .refine(
    ({ key, sha256 }) => (key === undefined) !== (sha256 === undefined),
    'must have either key or sha256',
  );

const digestOf = ({ key = '', sha256 }: z.output<typeof keySettings>) =>
  sha256?.toLowerCase() ?? hash('sha256', key);

const maskSettings = z
  .strictObject({
    credentials: z.boolean().default(true),
    emails: z.boolean().default(false),
    cards: z.boolean().default(false),
    patterns: z.record(z.string(), z.string()).default({}),
  })
  .superRefine((settings, context) => {
    try {
      createMask(settings);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      context.addIssue(error.message.replace(/^mask\./, ''));
    }
  });

export const securitySections = {
  keys: z
    .array(keySettings)
    .max(MAX_KEYS)
    .refine((keys) => new Set(keys.map(digestOf)).size === keys.length, 'must not list one key twice')
    .default([]),
  mask: maskSettings.prefault({}),
};

type Settings = z.output<z.ZodObject<typeof securitySections>> & { readonly host: string };

export function maskOf(settings: Settings): Mask {
  return createMask(settings.mask);
}

function isLoopback(host: string): boolean {
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  return host === 'localhost' || loopback.check(host, isIP(host) === 6 ? 'ipv6' : 'ipv4');
}

/** Throws UsageError rather than let other machines reach an api that has no keys. */
export function accessOf({ keys, host }: Settings, owner: AccessOptions['owner']): AccessOptions {
  if (keys.length === 0 && !isLoopback(host)) {
    throw new UsageError(
      `With no API keys Trimtab listens on loopback only, since anyone who reached ${host} could read every run. Make a key with "trimtab keys new", and add it to trimtab.yaml or TRIMTAB_KEYS.`,
    );
  }
  return {
    owner,
    keys: keys.map((key) => ({ sha256: digestOf(key), project: key.project, roles: key.roles })),
  };
}
