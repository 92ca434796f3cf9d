import { DEFAULT_PROJECT } from '@trimtab/events';
import { FILE_LIMITS } from '../limits.ts';
import { holdsLogs, type LogRecord, readLogs } from '../otlp/logs.ts';
import { holdsSpans, readSpans, type Span } from '../otlp/spans.ts';
import { SpansToEvents } from '../otlp/to-events.ts';
import type { Format } from './format.ts';

export const otlp: Format = {
  name: 'otlp',
  title: 'OTLP JSON',
  recognises: (value) => holdsSpans(value) || holdsLogs(value),
  open(output) {
    const converter = new SpansToEvents();
    // A parent comes after its children and may name their session, so as much as fits is taken together.
    let spans: Span[] = [];
    let logs: LogRecord[] = [];
    let held = 0;
    function flush(isLast: boolean): void {
      const { line } = output;
      output.line = undefined;
      converter.add({ spans, logs, project: DEFAULT_PROJECT, isLast }, output);
      output.line = line;
      spans = [];
      logs = [];
      held = 0;
    }
    return {
      read({ value, length }) {
        if (!otlp.recognises(value)) return output.skip('holds no spans');
        // Before the record, so that the last one is always in the last batch.
        if (held > FILE_LIMITS.spansLength) flush(false);
        for (const span of readSpans(value, (reason) => output.skip(reason))) spans.push(span);
        for (const record of readLogs(value)) logs.push(record);
        held += length;
      },
      end: () => flush(!output.growing),
    };
  },
};
