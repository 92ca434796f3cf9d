import { Counter } from 'prom-client';
import type { ApiContext, ApiOptions } from './context.ts';
import { type Append, createIntake } from './intake.ts';
import type { Upload } from './receive/body.ts';
import { createReceivers } from './receive/index.ts';
import { createThrottle } from './throttle.ts';

/** Up to a few milliseconds' work. Such a body may be a live agent's, and must not wait behind an import. */
const SMALL_BYTES = 64 * 1024;
const GZIP_RATIO = 8;

const isSmall = ({ bytes, encoding }: Upload) =>
  bytes.length * (encoding === 'gzip' ? GZIP_RATIO : 1) <= SMALL_BYTES;

/** The api's ways into the log. */
export function createWriting(
  options: ApiOptions,
): Pick<ApiContext, 'intake' | 'receivers' | 'noteLiveAgent'> {
  const { log, metrics } = options;
  const throttle = options.mode === 'local' ? createThrottle(log) : undefined;
  const accepted = new Counter({
    name: 'trimtab_intake_events_total',
    help: 'Events made durable by the api.',
    registers: [metrics],
  });
  const append: Append = async (records, { atOnce } = { atOnce: false }) => {
    await (throttle && !atOnce ? throttle.append(records) : log.append('events', records));
    accepted.inc(records.length);
  };
  const intake = createIntake(log, append);
  const here = createReceivers(options, intake);
  const elsewhere = options.receiveElsewhere?.(append) ?? here;
  return {
    intake,
    receivers: { ...elsewhere, events: (upload) => (isSmall(upload) ? here : elsewhere).events(upload) },
    noteLiveAgent: () => throttle?.noteLiveAgent(),
  };
}
