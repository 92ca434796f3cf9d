import { isLine, parseLine } from '../jsonl-log/line.ts';
import { LinesToEvents } from '../jsonl-log/to-events.ts';
import type { Format } from './format.ts';

export const jsonlLog: Format = {
  name: 'jsonl-log',
  title: 'the JSONL log of rlm-code',
  recognises: (value) => isLine(value) && !('session_id' in value && 'type' in value),
  open(output) {
    const converter = new LinesToEvents(output);
    return {
      read({ value }) {
        const line = parseLine(value);
        if (typeof line === 'string') output.skip(line);
        else converter.add(line);
      },
    };
  },
};
