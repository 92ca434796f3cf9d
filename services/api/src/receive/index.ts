import type { Log } from '@trimtab/log';
import type { StateStore } from '@trimtab/state';
import type { Warehouse } from '@trimtab/warehouse';
import type { Intake } from '../intake.ts';
import { createEventReceiver } from './events.ts';
import { createFileReceiver } from './files.ts';
import { createOtlpReceiver } from './otlp.ts';
import { createOutlineReader } from './outlines.ts';

export { HttpError } from '../http-error.ts';
export { type Append, createIntake } from '../intake.ts';

/** All that turns bodies into events. It takes and gives plain data, so it can run on another thread. */
export function createReceivers(
  stores: { log: Log; state: StateStore; warehouse: Warehouse },
  intake: Intake,
) {
  const readOutlines = createOutlineReader(stores.log, stores.warehouse);
  return {
    events: createEventReceiver(intake),
    otlp: createOtlpReceiver(intake),
    file: createFileReceiver(stores, intake, readOutlines),
    readOutlines,
  };
}

export type Receivers = ReturnType<typeof createReceivers>;
