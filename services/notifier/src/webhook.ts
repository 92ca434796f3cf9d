import { FEW_ALARMS, type Format } from './format.ts';

/** Common servers refuse a body over 100 KB by default. */
const MAX_DIGEST_BYTES = 90_000;

export const webhook: Format = {
  split(items) {
    if (items.length <= FEW_ALARMS) return items.map((item) => [item]);
    const digests: (typeof items)[number][][] = [];
    let room = 0;
    for (const item of items) {
      const bytes = Buffer.byteLength(JSON.stringify(item.alarm)) + 1;
      if (bytes > room) {
        digests.push([]);
        room = MAX_DIGEST_BYTES;
      }
      digests.at(-1)?.push(item);
      room -= bytes;
    }
    return digests;
  },

  render(alarms) {
    const last = alarms.at(-1);
    return alarms.length === 1
      ? { type: 'trimtab.alarm', timestamp: last?.timestamp, data: last }
      : { type: 'trimtab.digest', timestamp: last?.timestamp, data: { count: alarms.length, alarms } };
  },
};
