import type { Trimtab } from '@trimtab/sdk';
import { outputOf, sessionIdOf, type Task, type Tasks, tablesOf, toolCall } from './tasks.ts';

const whole = (word: string) => new RegExp(`\\b${word.replace(/\W/g, '\\$&')}\\b`, 'gi');

/**
 * Records a scripted run, since a small model seldom recovers by itself. It guesses a column's name from the
 * question, fails, reads that table's columns, and then writes the right query. Gives whether it could.
 */
export async function recordScriptedRun(trimtab: Trimtab, tasks: Tasks, task: Task): Promise<boolean> {
  const { db, question, gold } = task;
  const guess = question
    .toLowerCase()
    .match(/[a-z]{4,}/g)
    ?.slice(1, 3)
    .join('_');
  for (const table of (await tablesOf(tasks, db)).filter((name) => whole(name).test(gold))) {
    const lookUp = `SELECT group_concat(name, ', ') FROM pragma_table_info('${table}')`;
    const columns = await tasks.run(db, lookUp);
    const column = outputOf(columns)
      .split(', ')
      .find((name) => name.toLowerCase() !== table.toLowerCase() && whole(name).test(gold));
    if (!column || !guess) continue;
    const wrong = gold.replace(whole(column), guess);
    const failure = await tasks.run(db, wrong);
    if (!failure.error) continue;
    const session = trimtab.session({
      session_id: sessionIdOf(task, 'scripted'),
      agent_id: 'scripted',
      task: question,
    });
    session.toolInvoked(toolCall(wrong, failure));
    session.toolInvoked(toolCall(lookUp, columns));
    session.toolInvoked(toolCall(gold, await tasks.run(db, gold)));
    session.end();
    return true;
  }
  return false;
}
