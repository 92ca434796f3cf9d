import { InvalidDataError } from '@trimtab/events';
import type { SessionState } from './state.ts';

const VERSION = 1;

export function snapshot(state: SessionState): Uint8Array {
  return Buffer.from(String.fromCharCode(VERSION) + JSON.stringify(state));
}

export function restore(bytes: Uint8Array): SessionState {
  if (bytes[0] !== VERSION)
    throw new InvalidDataError('snapshot', `has version ${bytes[0]}; this release reads ${VERSION}`);
  return JSON.parse(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('utf8', 1));
}
