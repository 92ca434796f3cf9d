import type { Alarm } from './alarm.ts';

/** Up to this many alarms at once are no storm. */
export const FEW_ALARMS = 3;

/** How one kind of receiver is written to. */
export interface Format {
  /** Shares the alarms that came at once among messages. */
  split<T extends { readonly alarm: Alarm }>(items: readonly T[]): (readonly T[])[];
  /** The JSON of one alarm, or of a digest of several. */
  render(alarms: readonly Alarm[], publicUrl: string): object;
}
