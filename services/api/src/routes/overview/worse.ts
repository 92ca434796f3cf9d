import type { RunSums } from '@trimtab/history';
import { differenceOf, estimateMean, estimateRate, MIN_SESSIONS, type Sums } from '@trimtab/memory';

export const MEASURES = ['success_rate', 'alarm_rate', 'cost_per_run', 'calls_per_run'] as const;
type Measure = (typeof MEASURES)[number];

const MAX_LISTED = 10;
/** With enough runs any change is clear, so it must also be this large: in points for a rate, else as a share. */
const LEAST_CHANGE = { rate: 0.02, mean: 0.1 };
const Z_95 = 1.96;

const sums = (runs: number, y: number, yy = y): Sums => ({ sessions: runs, n: runs, nn: runs, y, ny: y, yy });

const SUMS: Readonly<Record<Measure, (runs: RunSums) => Sums>> = {
  success_rate: ({ judged, successes }) => sums(judged, successes),
  alarm_rate: ({ runs, alarmed }) => sums(runs, alarmed),
  cost_per_run: ({ priced, cost, cost_squares }) => sums(priced, cost, cost_squares),
  calls_per_run: ({ runs, calls, call_squares }) => sums(runs, calls, call_squares),
};

export function measureOf(runs: RunSums, measure: Measure): number | null {
  const { n, y } = SUMS[measure](runs);
  return n > 0 ? Math.round((y / n) * 1e9) / 1e9 : null;
}

export interface Period {
  readonly key: string;
  readonly name: string;
  readonly first: number;
  readonly now: RunSums;
  readonly before: RunSums;
}

interface Pair {
  readonly group: Period;
  /** The name of another group, or null for the same one in the period before. */
  readonly against: string | null;
  readonly earlier: RunSums;
}

/** Models and versions follow one another, while users and environments run side by side. */
const isSuccession = (key: string) =>
  key === 'model' || /^label:.*(?:version|release|build|commit|revision)/is.test(key);

/** Numbered versions go by their numbers, and other names by when each first ran. */
function inSequence(groups: readonly Period[]): Period[] {
  const areNumbered = groups.every(({ name }) => /^v?\d+(?:[.-]\d+)*$/i.test(name));
  return groups.toSorted(
    (a, b) => (areNumbered ? 0 : a.first - b.first) || a.name.localeCompare(b.name, 'en', { numeric: true }),
  );
}

/** Each group against itself in the period before, and a new model or version against the one that it followed. */
function pairsOf(groups: readonly Period[]): Pair[] {
  const pairs: Pair[] = groups.map((group) => ({ group, against: null, earlier: group.before }));
  for (const key of new Set(groups.map((group) => group.key).filter(isSuccession))) {
    const sequence = inSequence(groups.filter((group) => group.key === key && group.name !== ''));
    for (const [at, group] of sequence.entries()) {
      const previous = sequence[at - 1];
      if (!previous || group.before.runs > 0) continue;
      const earlier = previous.now.runs > previous.before.runs ? previous.now : previous.before;
      pairs.push({ group, against: previous.name, earlier });
    }
  }
  return pairs;
}

/** `strength` is the change for the worse, in standard errors. Nothing is given where there are too few runs. */
function changeOf({ group, against, earlier }: Pair, measure: Measure) {
  const isRate = measure.endsWith('_rate');
  const [now, then] = [SUMS[measure](group.now), SUMS[measure](earlier)];
  const { value, interval } = differenceOf(now, then, isRate ? estimateRate : estimateMean);
  if (value === null || interval === null || Math.min(now.n, then.n) < MIN_SESSIONS) return [];
  const [worsening, margin] =
    measure === 'success_rate' ? [-value, interval[1] - value] : [value, value - interval[0]];
  const isLarge = worsening > (isRate ? LEAST_CHANGE.rate : (LEAST_CHANGE.mean * then.y) / then.n);
  return {
    strength: isLarge ? (Z_95 * worsening) / Math.max(margin, 1e-12) : 0,
    change: {
      key: group.key || null,
      name: group.name || null,
      measure,
      value: now.y / now.n,
      runs: now.n,
      against,
      earlier_value: then.y / then.n,
      earlier_runs: then.n,
    },
  };
}

/** The clearest changes for the worse, and how many comparisons had enough runs to be made. */
export function findWorse(groups: readonly Period[]) {
  const changes = pairsOf(groups).flatMap((pair) => MEASURES.flatMap((measure) => changeOf(pair, measure)));
  // Among a hundred comparisons some pass a 95% test by chance. This bound keeps that chance under 5% for them all.
  const threshold = Math.sqrt(2 * Math.log(changes.length / 0.1));
  const clear = changes
    .filter(({ strength }) => strength > threshold)
    .sort((a, b) => b.strength - a.strength)
    .map(({ change }) => change);
  // "Runs with no version" adds nothing where the same figures have an agent's name.
  const figuresOf = ({ measure, value, runs, earlier_value }: (typeof clear)[number]) =>
    [measure, value.toPrecision(9), runs, earlier_value.toPrecision(9)].join();
  const named = new Set(clear.filter(({ name }) => name !== null).map(figuresOf));
  const worse = clear.filter((change) => change.name !== null || !named.has(figuresOf(change)));
  return { worse: worse.slice(0, MAX_LISTED), worse_count: worse.length, comparisons: changes.length };
}
