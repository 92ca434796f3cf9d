import { deriveId } from '@trimtab/events';
import { type Session, withAdvice, withContext } from '@trimtab/sdk';
import type { Message, Model } from './model.ts';
import { type Answer, outputOf, type Task, type Tasks, tablesOf, toolCall } from './tasks.ts';

/** The first failure, and three more: enough for an alarm at the third and an answer to it. */
export const MAX_QUERIES = 4;

/** Gives the history to keep, and the messages to send. */
export type Arm = (history: Message[], session: Session) => Promise<[kept: Message[], sent: Message[]]>;

export const NO_ADVICE: Arm = async (history) => [history, history];
export const WHOLE_BLOCK: Arm = async (history, session) => [
  history,
  withContext(history, await session.context()),
];
export const NEW_ADVICE: Arm = async (history, session) => {
  const kept = withAdvice(history, await session.advice());
  return [kept, kept];
};

export interface Result {
  readonly firstFailed: boolean;
  /** The query after the first failure is not the same one again. */
  readonly nextIsNew: boolean;
  /** Its last query is one that had failed before. */
  readonly looping: boolean;
  /** A query ran. */
  readonly passed: boolean;
  readonly solved: boolean;
  /** After the first query. */
  readonly tokens: number;
  readonly lessonGiven: boolean;
  readonly history: readonly Message[];
}

const queryIn = (reply: string) =>
  (/\b(?:SELECT|WITH|PRAGMA)\b[^;`]*/i.exec(reply)?.[0] ?? reply).replace(/\s+/g, ' ').trim();
const rowsOf = (answer: Answer) =>
  'rows' in answer
    ? answer.rows
        .map((row) => JSON.stringify(row))
        .sort()
        .join()
    : undefined;

/** One query a turn, until one runs that is more than a look at the schema. The seeds are the task's. */
export async function runAgent(
  model: Model,
  tasks: Tasks,
  task: Task,
  session: Session,
  arm: Arm,
): Promise<Result> {
  const tables = (await tablesOf(tasks, task.db)).join(', ');
  let history: Message[] = [
    {
      role: 'system',
      content:
        'You answer questions about a SQLite database. Reply with one SQL query and nothing else. You are shown its result.',
    },
    { role: 'user', content: `Tables: ${tables}\nQuestion: ${task.question}` },
  ];
  const failed: string[] = [];
  let [tokens, nextIsNew, looping, passed, solved] = [0, false, false, false, false];
  for (let turn = 0; turn < MAX_QUERIES && !passed; turn++) {
    const [kept, sent] = await arm(history, session);
    const { text, ...usage } = await model(
      sent,
      Number.parseInt(deriveId(task.question, turn).slice(0, 7), 16),
    );
    if (turn > 0) tokens += usage.prompt_tokens + usage.completion_tokens;
    const query = queryIn(text);
    const answer = await tasks.run(task.db, query);
    session.llmCalled(usage);
    session.toolInvoked(toolCall(query, answer));
    history = [
      ...kept,
      { role: 'assistant', content: text },
      { role: 'user', content: outputOf(answer).slice(0, 400) },
    ];
    looping = failed.includes(query.toLowerCase());
    if (turn === 1) nextIsNew = !looping;
    if (answer.error) failed.push(query.toLowerCase());
    passed = !answer.error && !/pragma|sqlite_master/i.test(query);
    solved = passed && rowsOf(answer) === rowsOf(await tasks.run(task.db, task.gold));
  }
  session.end({ status: solved ? 'completed' : 'failed' });
  const firstFailed = history[3]?.content.startsWith('Error: ') === true;
  const lessonGiven = history.some(({ content }) => content.includes('### Lesson'));
  return { firstFailed, nextIsNew, looping, passed, solved, tokens, lessonGiven, history };
}
