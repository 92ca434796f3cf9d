import { parseEvent } from '@trimtab/events';
import { createEventCodec } from '@trimtab/events/avro';
import { countUnread, readDeadLetters, resendDeadLetters } from '@trimtab/log';
import { openEmbeddedLog } from '@trimtab/log/embedded';
import { maskCredentials } from '@trimtab/mask';
import { startNotifier } from '@trimtab/notifier';
import { recordRebuild } from '@trimtab/notifier/watermarks';
import { startObserver } from '@trimtab/observer';
import { createFold, resources } from '@trimtab/observers';
import { openEmbeddedState } from '@trimtab/state/embedded';
import { open } from 'lmdb';
import { pino } from 'pino';
import { Registry } from 'prom-client';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startReceiver } from '../rig/index.ts';
import { tempDir } from './harness.ts';

// The real observer and notifier on the local stores, with a calendar that a test can move on.

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;

const passes = (ms) => vi.setSystemTime(Date.now() + ms);
const foldWith = (observer) => createFold({ observers: [{ observer }] });

/** A run that raises one warning. */
const overspends = (session_id, fields = {}, agoMs = 0) =>
  [
    { type: 'session_started', budget: { max_cost_usd: 1 }, ...fields },
    { type: 'llm_called', model: 'm', cost_usd: 2 },
  ].map((event) => ({ ...event, session_id, project: fields.project, timestamp: Date.now() - agoMs }));
/** Raises another in the same run. */
const isCutAgain = (session_id) => ({ type: 'budget_updated', session_id, budget: { max_cost_usd: 0.5 } });
const goesOn = (session_id) => ({ type: 'message', session_id, role: 'assistant', content: 'on' });

async function world() {
  vi.setSystemTime(Date.now());
  const root = open({ path: tempDir(), noSubdir: false, maxDbs: 32 });
  const [log, state] = [openEmbeddedLog(root), openEmbeddedState(root)];
  const receivers = [];
  onTestFinished(async () => {
    await Promise.all(receivers.map((receiver) => receiver.stop()));
    await log.close();
    await root.close();
    vi.useRealTimers();
  });
  const lines = [];
  const logger = pino({}, { write: (line) => lines.push(JSON.parse(line)) });
  const hasRead = (group, topic) => expect.poll(() => countUnread(log, { group, topic })).toBe(0);

  const self = {
    log,
    state,
    lines,
    observer: undefined,
    async observe(fold = foldWith(resources())) {
      self.observer = await startObserver({ log, state, fold, logger, metrics: new Registry() });
    },
    async receiver(settings = {}, ...replies) {
      const receiver = await startReceiver(...replies);
      const name = `r${receivers.push(receiver)}`;
      const defaults = { format: 'webhook', severity: 'warning', match: {}, repeatMs: 0 };
      return Object.assign(receiver, {
        name,
        group: name,
        secrets: [receiver.secret],
        ...defaults,
        ...settings,
      });
    },
    async notify(...list) {
      const metrics = new Registry();
      const options = { log, state, mask: maskCredentials, publicUrl: 'http://web.test', logger, metrics };
      const outcomes = async ({ name }) => {
        const { values } = await metrics.getSingleMetric('trimtab_notifier_records_total').get();
        const own = values.filter(({ labels }) => labels.receiver === name);
        return Object.fromEntries(own.map(({ labels, value }) => [labels.outcome, value]));
      };
      return { ...(await startNotifier(list, options)), outcomes };
    },
    async send(...events) {
      const filling = { eventId: () => crypto.randomUUID(), timestamp: Date.now() * 1000 };
      const parsed = events.flat().map((json) => parseEvent(json, filling));
      await log.append('events', await createEventCodec(log.schemas).encode(parsed));
    },
    /** Waits until the observer, and then each of these receivers, has nothing left to do. */
    async settled(...list) {
      await hasRead('observer', 'events');
      for (const { group } of list) await hasRead(group, 'assessments');
    },
    async refold(fold) {
      await self.observer.stop();
      await log.forget('observer');
      await state.clear();
      await self.observe(fold);
    },
  };
  await self.observe();
  return self;
}

test('each receiver gets what it matches, from when it was added', async () => {
  const { receiver, notify, send, settled } = await world();
  await send(overspends('before'));
  await settled();
  const all = [
    await receiver(),
    await receiver({ match: { project: 'sh*' } }),
    await receiver({ match: { agent_id: 'ci-*', labels: { tier: 'gold' } } }),
    await receiver({ severity: 'caution', match: { agent_id: 'frugal' } }),
  ];
  await notify(...all);
  await send(
    overspends('shop', { project: 'shop' }),
    overspends('gold', { agent_id: 'ci-1', labels: { tier: 'gold' } }),
    overspends('tin', { agent_id: 'ci-1', labels: { tier: 'tin' } }),
    overspends('low', { agent_id: 'frugal', budget: { max_cost_usd: 2.5 } }),
  );
  await settled(...all);
  expect(all.map((one) => one.sessions())).toEqual([['shop', 'gold', 'tin'], ['shop'], ['gold'], ['low']]);
  expect(all[1].alarms()[0].link).toBe('http://web.test/sessions/shop?project=shop');
});

test('a failed message comes again with its id, after Retry-After, and no redirect is followed', async () => {
  const { receiver, notify, send, settled, lines } = await world();
  const elsewhere = await receiver();
  const flaky = await receiver({}, [307, { location: elsewhere.url }], [429, { 'retry-after': '2' }]);
  await notify(flaky);
  await send(overspends('s'));
  await settled(flaky);
  const [, second, third] = flaky.requests;
  expect(
    flaky.requests.map(({ headers, text, isSigned }) => [headers['webhook-id'], text, isSigned]),
  ).toEqual(Array(3).fill([flaky.alarms()[0].assessment_id, third.text, true]));
  expect(third.atMs - second.atMs).toBeGreaterThan(1900);
  expect(elsewhere.requests).toEqual([]);
  expect(lines.map(({ msg }) => msg)).toContain(
    'cannot deliver (HTTP 307, and redirects are not followed); trying again',
  );
});

test('a receiver that is down for hours holds up no other, and then gets all but the erased and the expired', async () => {
  const { receiver, notify, send, settled } = await world();
  const [down, up] = [await receiver(), await receiver()];
  down.reply = 503;
  const notifier = await notify(down, up);
  await send(overspends('ancient'));
  await expect.poll(() => down.requests.length).toBeGreaterThan(0);
  await settled(up);
  passes(70 * HOUR_MS);
  const missed = ['a', 'b', 'c', 'd', 'e'];
  await send(...['secret', ...missed].map((id) => overspends(id)));
  await settled(up);
  expect(up.alarms()).toHaveLength(7);
  await send({ type: 'session_erased', session_id: 'secret' });
  await settled();
  passes(5 * HOUR_MS);
  const before = down.requests.length;
  await expect
    .poll(() =>
      down.requests
        .slice(before)
        .map(({ text }) => text)
        .join(),
    )
    .toContain('digest');
  expect(notifier.problem()).toBeUndefined();

  down.reply = 200;
  await settled(down);
  expect(down.sessions()).toEqual(missed);
  expect(await notifier.outcomes(down)).toEqual({ delivered: 5, erased: 1, expired: 1 });
});

test('a session that is erased while its message is being retried is not sent', async () => {
  const { receiver, notify, send, settled } = await world();
  const down = await receiver();
  down.reply = 500;
  const notifier = await notify(down);
  await send(overspends('s'));
  await expect.poll(() => down.requests.length).toBeGreaterThan(0);
  await send({ type: 'session_erased', session_id: 's' });
  await settled(down);
  expect(await notifier.outcomes(down)).toEqual({ erased: 1 });
});

test('alarms outlast an hour without the observer and an hour without the notifier, and imports page nobody', async () => {
  const w = await world();
  const hook = await w.receiver();
  await (await w.notify(hook)).stop();
  await w.observer.stop();
  await w.send(overspends('live'), overspends('graded'), overspends('last-week', {}, 7 * 24 * HOUR_MS));
  passes(30 * MINUTE_MS);
  await w.send({ type: 'verdict_given', session_id: 'graded', outcome: 'failure' });
  passes(30 * MINUTE_MS);
  await w.observe();
  await w.send(
    overspends('this-morning', {}, 20 * MINUTE_MS),
    overspends('untimed').map((event) => ({ ...event, timestamp: null, untimed: true })),
    // An SDK that kept its events while it could not reach the server.
    overspends('buffered', {}, 50 * MINUTE_MS),
    goesOn('buffered'),
  );
  await w.settled();
  passes(HOUR_MS);
  const notifier = await w.notify(hook);
  await w.settled(hook);
  expect(hook.sessions()).toEqual(['live', 'graded', 'buffered']);
  expect(await notifier.outcomes(hook)).toEqual({ delivered: 3, history: 3 });
});

test('a rebuild pages nobody, with other observers too, and loses no alarm that was still to come', async () => {
  const w = await world();
  const hook = await w.receiver();
  const first = await w.notify(hook);
  await w.send(overspends('long-running'), overspends('over'));
  await w.settled(hook);
  passes(HOUR_MS);
  await w.send(overspends('just-now'));
  await w.settled(hook);
  await first.stop();
  await w.send(overspends('unsent'));
  await w.settled();
  await w.observer.stop();
  await w.send(overspends('unfolded'), goesOn('long-running'), goesOn('just-now'));

  await recordRebuild(w.log, w.state);
  await w.refold();
  await w.settled();
  await w.send(isCutAgain('long-running'));
  await w.settled();
  passes(HOUR_MS);
  await recordRebuild(w.log, w.state);
  await w.refold(foldWith({ ...resources(), name: 'Renamed' }));
  await w.settled();

  await w.notify(hook);
  await w.settled(hook);
  expect(hook.sessions()).toEqual(['long-running', 'over', 'just-now', 'unsent', 'unfolded', 'long-running']);
});

test('events that an agent kept while Trimtab was down for a rebuild still raise their alarm', async () => {
  const w = await world();
  const hook = await w.receiver();
  const first = await w.notify(hook);
  await w.send(overspends('told'));
  await w.settled(hook);
  await first.stop();
  passes(HOUR_MS);
  await recordRebuild(w.log, w.state);
  await w.refold();
  await w.notify(hook);
  await w.send(overspends('kept', {}, 30 * MINUTE_MS), goesOn('kept'), goesOn('told'));
  await w.settled(hook);
  expect(hook.sessions()).toEqual(['told', 'kept']);
});

test('state that is lost and folded again pages nobody twice', async () => {
  const w = await world();
  const hook = await w.receiver();
  const first = await w.notify(hook);
  await w.send(overspends('earlier'));
  await w.settled(hook);
  await first.stop();
  const second = await w.notify(hook);
  await w.send(overspends('later'));
  await w.settled(hook);
  await w.refold();
  await w.settled(hook);
  expect(hook.sessions()).toEqual(['earlier', 'later']);
  expect(await second.outcomes(hook)).toEqual({ delivered: 1, duplicate: 2 });
});

test('an alarm whose state is lost for good is sent without the details', async () => {
  const w = await world();
  const hook = await w.receiver({ match: { agent_id: 'ci' } });
  await (await w.notify(hook)).stop();
  await w.send(overspends('s', { agent_id: 'ci' }));
  await w.settled();
  await w.state.clear();
  await w.notify(hook);
  await w.settled(hook);
  expect(hook.alarms()).toMatchObject([{ session_id: 's', agent_id: null, cost_usd: null }]);
});

test('an alarm is not taken for a repeat when the store goes back to before it', async () => {
  const w = await world();
  const hook = await w.receiver();
  const [started, spends] = overspends('s');
  await w.send(started);
  await w.settled();
  const old = await w.state.load([{ ref: { project: 'default', session_id: 's' } }]);
  // The observer goes on from the session in its cache.
  w.state.load = async () => old;
  await w.notify(hook);
  await w.send({ ...spends, timestamp: spends.timestamp + 1000 });
  await w.settled(hook);
  expect(hook.sessions()).toEqual(['s']);
});

test('a storm is one digest for Slack, and for a webhook digests that a server takes', async () => {
  const w = await world();
  const [hook, slack] = [await w.receiver(), await w.receiver({ format: 'slack' })];
  await (await w.notify(hook, slack)).stop();
  const ids = Array.from({ length: 400 }, (_, index) => `s${index}`);
  await w.send(...ids.map((id) => overspends(id)));
  await w.settled();
  await w.notify(hook, slack);
  await w.settled(hook, slack);
  expect(hook.sessions()).toEqual(ids);
  expect(hook.requests.map(({ text }) => Buffer.byteLength(text) < 100_000)).toEqual([true, true]);
  expect(slack.requests.map(({ text }) => JSON.parse(text).text)).toEqual([
    expect.stringMatching(/^400 alarms in 400 sessions\n.*And 390 more sessions/s),
  ]);
});

test('the same alarm of a session comes again only after repeat_seconds', async () => {
  const { receiver, notify, send, settled } = await world();
  const hook = await receiver({ repeatMs: 15 * MINUTE_MS });
  const notifier = await notify(hook);
  for (const events of [overspends('s'), isCutAgain('s'), isCutAgain('s')]) {
    await send(events);
    await settled(hook);
    passes(10 * MINUTE_MS);
  }
  expect(await notifier.outcomes(hook)).toEqual({ delivered: 2, repeat: 1 });
});

test('a person hears of a session in a feedback holdout, and that its agent did not', async () => {
  const { receiver, notify, send, settled } = await world();
  const hook = await receiver();
  await notify(hook);
  await send({ type: 'feedback_withheld', session_id: 's' }, overspends('s'));
  await settled(hook);
  expect(hook.alarms()).toMatchObject([{ session_id: 's', feedback_withheld: true }]);
});

test('after 410 a receiver is left alone, and the log says so', async () => {
  const { receiver, notify, send, settled, lines } = await world();
  const gone = await receiver({}, 410);
  const notifier = await notify(gone);
  for (const id of ['a', 'b']) {
    await send(overspends(id));
    await settled(gone);
  }
  expect([gone.requests.length, await notifier.outcomes(gone)]).toEqual([1, { gone: 2 }]);
  expect(lines).toMatchObject([{ receiver: 'r1', msg: expect.stringContaining('410 Gone') }]);
});

test('a message that keeps being refused is dead-lettered, and sent again to that receiver alone', async () => {
  const { log, receiver, notify, send, settled } = await world();
  const [picky, other] = [await receiver(), await receiver()];
  picky.reply = 400;
  const first = await notify(picky, other);
  await send(overspends('s'));
  await expect.poll(() => picky.requests.length).toBeGreaterThan(1);
  await settled(other);
  passes(11 * MINUTE_MS);
  await settled(picky);
  await first.stop();

  picky.reply = 200;
  await notify(picky, other);
  const reasons = [];
  await readDeadLetters(log, async (letters) => {
    reasons.push(...letters.map(({ reason }) => reason));
    await resendDeadLetters(log, letters);
  });
  await settled(picky, other);
  expect([reasons, picky.sessions(), other.sessions()]).toEqual([['receiver_refused'], ['s'], ['s']]);
});
