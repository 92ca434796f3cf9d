// The long fault run: `npm run faults -- [SEED] [PATTERN]`. The seed sets the events, the order of the faults and
// their targets. With a pattern, only the faults whose names match it strike.
import { randomInt } from 'node:crypto';
import { FAULTS, type FaultName } from './cluster/faults.ts';
import { runFaults } from './cluster/run.ts';
import { Random } from './random.ts';

const seed = Number(process.argv[2] ?? randomInt(1_000_000));
const random = new Random(seed);
const pattern = new RegExp(process.argv[3] ?? '');
const unused = (Object.keys(FAULTS) as FaultName[]).filter((name) => pattern.test(name));
if (unused.length === 0) throw new Error(`No fault's name matches ${pattern}`);
const order = [...unused].flatMap(() => unused.splice(random.below(unused.length), 1));

console.log(`seed ${seed}`);
const result = await runFaults(order, seed, (name, sign) =>
  console.log(`${Math.round(process.uptime())} s  ${name}: ${sign}`),
);
console.log(result);
const passed = Object.values(result.wrong).every((count) => count === 0);
console.log(passed ? 'passed' : 'FAILED');
process.exit(passed ? 0 : 1);
