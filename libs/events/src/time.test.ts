import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatTime, MAX_MICROS, parseTime } from './time.ts';

test('a time is spelled as Date spells it, with its microseconds, and reads back', () => {
  const steps = fc.array(fc.constantFrom(0, 1, 999, 1000, 59_999_999, 60_000_000), { maxLength: 8 });
  fc.assert(
    fc.property(fc.integer({ min: 0, max: MAX_MICROS / 60_000_000 - 10 }), steps, (minute, all) => {
      let micros = minute * 60_000_000;
      for (const step of all) {
        micros += step;
        const text = formatTime(micros);
        expect(text.slice(0, 23)).toBe(
          new Date((micros - (micros % 1000)) / 1000).toISOString().slice(0, 23),
        );
        expect(text).toHaveLength(micros % 1000 === 0 ? 24 : 27);
        expect(parseTime(text)).toBe(micros);
      }
    }),
  );
});
