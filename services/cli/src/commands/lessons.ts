import { pathSegment } from '@trimtab/events';
import { type Command, Option } from 'commander';
import { type Client, connect } from '../client.ts';
import { describeLesson, type LessonJson } from '../memory/describe-lesson.ts';
import { type ServerFlags, withServerFlags } from '../options.ts';
import { plain, print } from '../output.ts';

interface LessonFlags extends ServerFlags {
  readonly error?: string;
  readonly agent?: string;
  readonly json?: boolean;
}

interface Found {
  readonly lessons: LessonJson[];
  readonly notice?: string | undefined;
}

const NONE_YET =
  'There are no lessons yet. One appears when runs of different tasks get past an error in the same way.';

async function listAll(client: Client): Promise<Found> {
  const lessons: LessonJson[] = [];
  for await (const page of client.pages<LessonJson>('/v1/lessons', { limit: 1000 })) lessons.push(...page);
  if (lessons.length > 0) return { lessons: lessons.sort((a, b) => b.worked - a.worked) };
  return { lessons, notice: (await client.get<Found>('/v1/lessons')).notice ?? NONE_YET };
}

async function search(client: Client, error: string, agent_id: string | undefined): Promise<Found> {
  const { results, notice } = await client.post<Found & { results: LessonJson[] }>('/v1/lessons/search', {
    error,
    agent_id,
  });
  return { lessons: results, notice: notice ?? 'There is no lesson for this error.' };
}

export function lessonsCommand(program: Command): void {
  const lessons = program
    .command('lessons')
    .description('list and remove what earlier runs did to get past errors');

  withServerFlags(lessons.command('list', { isDefault: true }))
    .description('list the lessons, those that worked most often first')
    .option('--error <text>', 'only those for this error')
    .addOption(
      new Option('--agent <id>', 'with --error: the agent, where lessons are kept within an agent id'),
    )
    .option('--json', 'print one lesson a line')
    .action(async (flags: LessonFlags) => {
      const client = connect(flags);
      const found = await (flags.error ? search(client, flags.error, flags.agent) : listAll(client));
      for (const lesson of found.lessons)
        await print(flags.json ? JSON.stringify(lesson) : `${describeLesson(lesson)}\n`);
      if (found.lessons.length === 0) console.error(plain(found.notice ?? ''));
    });

  withServerFlags(lessons.command('delete').alias('remove'))
    .description('never give these lessons again')
    .argument('<ids...>', 'lesson ids')
    .action(async (ids: string[], flags: ServerFlags) => {
      const client = connect(flags);
      for (const id of ids) {
        await client.request(`/v1/lessons/${pathSegment(id)}`, { method: 'DELETE' });
        await print(`Deleted ${plain(id)}`);
      }
    });
}
