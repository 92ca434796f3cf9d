import { expect, test } from 'vitest';
import { clineNative, clineXml, respelledAtif, responses } from '../../test/chat-samples.ts';
import { read, totals } from '../../test/samples.ts';
import { Output } from '../output.ts';
import { fingerprint, tellAsReleased } from '../readers/chat/released.ts';
import { Transcript } from '../readers/transcript.ts';
import { Importer } from './importer.ts';
import { factsOf, outlineOf } from './outline.ts';

/** What release 0.1.0 stored of a list of messages. */
function releasedChat(records) {
  const messages = records.filter(({ role }) => role);
  const output = new Output(() => {});
  const transcript = new Transcript(output, { session_id: `chat-${fingerprint(messages, undefined)}` });
  for (const message of messages) tellAsReleased(transcript, message);
  transcript.close();
  return output.take();
}

async function importOnto(stored, records, erased = undefined) {
  const factsIn = (id) =>
    stored
      .filter(({ session_id }) => session_id === id)
      .map((event) => ({
        ...factsOf(event, 0),
        event_id: event.event_id,
        iteration: event.iteration ?? null,
      }));
  const importer = new Importer({
    readOutlines: async ({ session_ids }) =>
      session_ids.map((id) => outlineOf(id, factsIn(id), id === erased)),
  });
  let format = '';
  const { events } = await read(records, { onFormat: (name) => (format = name) });
  return [...stored, ...(await importer.add(events, format)), ...(await importer.finish())];
}

const sessionsOf = (events) => [...new Set(events.map(({ session_id }) => session_id))];

test.for([
  ['Cline with XML', clineXml, 3],
  ['Cline with native calls', clineNative, 4],
  ['Responses items', responses, 5],
])(
  '%s that release 0.1.0 took for chat gains its calls in the same session, once',
  async ([, records, calls]) => {
    const released = releasedChat(records);
    const stored = await importOnto(released, records);
    expect([sessionsOf(stored), totals(stored).calls]).toEqual([sessionsOf(released), calls]);
    expect(await importOnto(stored, records)).toEqual(stored);
  },
);

test('a run that was erased under its old name does not come back under the new one', async () => {
  expect(await importOnto([], responses, releasedChat(responses)[0].session_id)).toEqual([]);
});

test('tokens that release 0.1.0 counted as one total are not counted again step by step', async () => {
  const [run] = respelledAtif;
  const steps = run.steps.map(({ metrics, ...step }) => ({ ...step, source: 'system' }));
  const released = (await read([{ ...run, steps }])).events;
  const stored = await importOnto(released, respelledAtif);
  expect([sessionsOf(stored), totals(stored)]).toEqual([
    ['respelled'],
    { calls: 1, prompt: 70, completion: 2 },
  ]);
});
