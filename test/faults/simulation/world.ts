import { type Event, parseEvent } from '@trimtab/events';
import { createEventCodec } from '@trimtab/events/avro';
import type { Log, NewRecord } from '@trimtab/log';
import { pino } from 'pino';
import { Registry } from 'prom-client';
import { sessionEvents } from '../agent.ts';
import { Random } from '../random.ts';
import { type Life, Scheduler } from './scheduler.ts';
import { SimulatedLog } from './simulated-log.ts';

const STORM_STEPS = 250;
const MAX_STEPS = 3000;
const logger = pino({ level: 'silent' });

export interface WorkerSetting {
  readonly life: Life;
  readonly log: Log;
  readonly logger: typeof logger;
  readonly metrics: Registry;
}

/** One seed's input, log and scheduler. */
export class World {
  readonly random: Random;
  readonly scheduler: Scheduler;
  readonly log: SimulatedLog;
  /** By session: what a run without faults takes in. */
  readonly sessions = new Map<string, Event[]>();
  readonly project: string;

  constructor(seed: number) {
    this.random = new Random(seed);
    this.scheduler = new Scheduler(this.random);
    this.log = new SimulatedLog(this.scheduler, this.random);
    this.project = `seed${seed}`;
    const filling = { eventId: () => '', project: this.project };
    for (const session_id of ['a', 'b', 'c', 'd']) {
      const events = sessionEvents(this.random, session_id, 3 + this.random.below(12));
      this.sessions.set(
        session_id,
        events.map((json) => parseEvent(json, filling)),
      );
    }
  }

  /** Sessions side by side, with repeated ids and unreadable records among them. Each one's last event is kept back. */
  async #input(): Promise<{ early: NewRecord[]; late: NewRecord[] }> {
    const { random } = this;
    const codec = createEventCodec(this.log.schemas);
    const runs = await Promise.all([...this.sessions.values()].map(codec.encode));
    const late = runs.flatMap((run) => run.splice(-1));
    const early: NewRecord[] = [];
    for (let open = runs; open.length > 0; open = open.filter((run) => run.length > 0)) {
      early.push(random.pick(open).shift() as NewRecord);
      if (random.chance(0.1)) early.push(random.pick(early));
      if (random.chance(0.04)) early.push({ key: random.pick(early).key, value: Buffer.from('unreadable') });
    }
    return { early, late };
  }

  /** Feeds the log while faults strike, with a new worker for each one lost, and then lets it all drain. */
  async run(
    startWorker: (setting: WorkerSetting) => Promise<unknown>,
    betweenSteps = () => {},
  ): Promise<void> {
    const { early, late } = await this.#input();
    const faultRate = this.random.pick([0.03, 0.1, 0.25]);
    let owner: Life | undefined;
    for (let steps = 0; ; steps++) {
      if (steps > MAX_STEPS) throw new Error('the workers make no progress');
      if (owner?.status !== 'owner') {
        owner = { status: 'owner', wakeAt: 0 };
        await startWorker({ life: owner, log: this.log.viewOf(owner), logger, metrics: new Registry() });
      }
      const stormy = late.length > 0 && steps < STORM_STEPS;
      if (this.random.chance(0.2)) this.log.append('events', early.splice(0, 1 + this.random.below(6)));
      if (stormy) betweenSteps();
      const busy = await this.scheduler.step(stormy ? faultRate : 0);
      if (this.log.failures.length > 0) throw this.log.failures[0];
      if (busy || early.length > 0) continue;
      if (late.length === 0) return;
      // Lost state is noticed at a partition's next event.
      this.log.append('events', late.splice(0));
    }
  }
}
