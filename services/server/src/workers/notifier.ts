import type { Consumer } from '@trimtab/log';
import { sendSample, startNotifier } from '@trimtab/notifier';
import type { Runtime } from '../runtime.ts';
import { DEFAULT_PORT } from '../settings/constants.ts';
import type { Settings } from '../settings/index.ts';
import { maskOf } from '../settings/security.ts';

const DEFAULT_URL = `http://127.0.0.1:${DEFAULT_PORT}`;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** A deployment may run a notifier before it has a receiver. That one opens no store, and stays up. */
function idle(): Consumer {
  const timer = setInterval(() => {}, LONGEST_TIMER_MS);
  return { done: Promise.resolve(), problem: () => undefined, stop: async () => clearInterval(timer) };
}

/** `apiUrl` is that of the api in this process, if there is one. */
export async function start(runtime: Runtime, apiUrl: string | undefined): Promise<Consumer> {
  const { settings, stores, metrics } = runtime;
  const logger = runtime.logger.child({ worker: 'notifier' });
  if (settings.notify.length === 0) {
    logger.warn('the settings have no "notify" list, so nobody is told of alarms');
    return idle();
  }
  const [log, state] = [await stores.log(), await stores.state()];
  await state.ping();
  const publicUrl = settings.public_url ?? apiUrl ?? DEFAULT_URL;
  const isOwnAddress = apiUrl !== undefined && !['0.0.0.0', '::'].includes(settings.host);
  if (!settings.public_url && !isOwnAddress)
    logger.warn(`public_url is not set, so links lead to ${publicUrl}`);
  const mask = maskOf(settings);
  return startNotifier(settings.notify, { log, state, mask, publicUrl, logger, metrics });
}

/** Posts a sample to each receiver, once, and says how each answered. */
export function sendSamples({ notify, public_url, port }: Settings) {
  const publicUrl = public_url ?? `http://127.0.0.1:${port}`;
  return Promise.all(notify.map((receiver) => sendSample(receiver, publicUrl)));
}
