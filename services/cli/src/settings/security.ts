import type { AccessOptions } from '@trimtab/api';
import { type Mask, maskCredentials } from '@trimtab/events';
import type { Settings } from './index.ts';

export const securitySections = {};

export function maskOf(_settings: Settings): Mask {
  return maskCredentials;
}

export function accessOf(_settings: Settings, owner: AccessOptions['owner']): AccessOptions {
  return { owner };
}
