import { setImmediate as nextTurn } from 'node:timers/promises';
import { OutageError } from '@trimtab/events';
import type { Random } from '../random.ts';

export const FAULTS = [
  'refusal',
  'lost_acknowledgement',
  'late_effect',
  'crash_before',
  'crash_after',
  'deposed',
] as const;
export type Fault = (typeof FAULTS)[number];

/** One run of a worker process. */
export interface Life {
  /** A deposed worker goes on without knowing, until it tries to commit. */
  status: 'owner' | 'deposed' | 'dead';
  /** It is not chosen before this step, as if paused. */
  wakeAt: number;
}

interface Call {
  readonly life: Life;
  readonly name: string;
  readonly effect: () => Promise<unknown>;
  readonly ready: () => boolean;
  readonly answer: (outcome: Promise<unknown>) => void;
}

const LONGEST_PAUSE_STEPS = 40;

/** Every I/O call of every worker waits here. The seed decides which goes next, and what befalls it. */
export class Scheduler {
  /** Each step taken, as `call fault`. */
  readonly trace: string[] = [];
  readonly #random: Random;
  #calls: Call[] = [];

  constructor(random: Random) {
    this.#random = random;
  }

  call<T>(life: Life, name: string, effect: () => T | Promise<T>, ready = () => true): Promise<T> {
    return new Promise((answer) => {
      this.#calls.push({ life, name, ready, effect: async () => effect(), answer: answer as Call['answer'] });
    });
  }

  /** Runs one waiting call, with a fault at that rate. Gives false when none can run. */
  async step(faultRate: number): Promise<boolean> {
    // All I/O passes through here, so after one turn every worker is waiting on a call.
    await nextTurn();
    this.#calls = this.#calls.filter(({ life }) => life.status !== 'dead');
    const ready = this.#calls.filter((call) => call.ready());
    const awake = ready.filter(({ life }) => life.wakeAt <= this.trace.length);
    if (ready.length === 0) return false;
    const call = this.#random.pick(awake.length > 0 ? awake : ready);
    this.#calls.splice(this.#calls.indexOf(call), 1);
    const fault = this.#random.chance(faultRate) ? this.#random.pick(FAULTS) : undefined;
    this.trace.push(`${call.name} ${fault ?? 'ok'}`);
    await this.#run(call, fault);
    return true;
  }

  async #run(call: Call, fault: Fault | undefined): Promise<void> {
    const { life } = call;
    const later = this.trace.length + this.#random.below(LONGEST_PAUSE_STEPS);
    if (fault === 'deposed') {
      Object.assign(life, { status: 'deposed', wakeAt: later });
      this.#calls.push(call);
      return;
    }
    // The request timed out, but is still on its way to the store.
    if (fault === 'late_effect')
      this.#calls.push({
        ...call,
        life: { status: 'deposed', wakeAt: later },
        answer: (outcome) => outcome.catch(() => {}),
      });
    const outcome =
      !fault || fault === 'lost_acknowledgement' || fault === 'crash_after' ? call.effect() : undefined;
    await outcome?.catch(() => {});
    if (fault === 'crash_before' || fault === 'crash_after') life.status = 'dead';
    else
      call.answer(outcome && !fault ? outcome : Promise.reject(new OutageError('a simulated store', fault)));
  }
}
