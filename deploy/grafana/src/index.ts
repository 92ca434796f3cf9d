import { context } from './context.ts';
import { cost } from './cost.ts';
import { feedback } from './feedback.ts';
import { fleet } from './fleet.ts';
import { pipeline } from './pipeline.ts';

/** Each dashboard's file name and content. */
export function renderDashboards(): [string, string][] {
  return Object.entries({ fleet, cost, context, feedback, pipeline }).map(([name, builder]) => [
    `${name}.json`,
    `${JSON.stringify(builder.build(), null, 2)}\n`,
  ]);
}
