import { DEFAULT_PROJECT } from '@trimtab/events';
import { FILE_LIMITS } from '../limits.ts';
import { holdsSpans, readSpans, type Span } from '../otlp/spans.ts';
import { SpansToEvents } from '../otlp/to-events.ts';
import type { Format } from './format.ts';

export const otlp: Format = {
  name: 'otlp',
  title: 'OTLP JSON',
  recognises: holdsSpans,
  open(output) {
    const converter = new SpansToEvents();
    // A parent comes after its children and may name their session, so as much as fits is taken together.
    let spans: Span[] = [];
    let held = 0;
    function flush(): void {
      output.line = undefined;
      converter.add(spans, DEFAULT_PROJECT, output);
      spans = [];
      held = 0;
    }
    return {
      read({ value, length }) {
        if (!holdsSpans(value)) return output.skip('holds no spans');
        for (const span of readSpans(value, (reason) => output.skip(reason))) spans.push(span);
        held += length;
        if (held > FILE_LIMITS.spansLength) flush();
      },
      end: flush,
    };
  },
};
