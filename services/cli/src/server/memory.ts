import type { MemoryOptions } from '@trimtab/api';
import type { Consumer } from '@trimtab/log';
import type { Runtime } from './runtime.ts';

export async function memoryOf(_runtime: Runtime): Promise<MemoryOptions> {
  return {};
}

export async function startCuratorWorker(_runtime: Runtime): Promise<Consumer | undefined> {
  return undefined;
}
