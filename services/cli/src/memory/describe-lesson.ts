import type { ListedLesson } from '@trimtab/memory';
import { indent, paint, plain } from '../output.ts';

/** As the api gives it. */
export type LessonJson = ListedLesson & { readonly text: string };

export function describeLesson(lesson: LessonJson): string {
  const { id, agent_id, tool, error, call_words, text, worked, failed, tasks, helped, missed, retired } =
    lesson;
  const facts = [
    `Worked in ${worked} runs of ${tasks} tasks, and failed in ${failed}.`,
    helped + missed > 0 && `When it was shown, the error went ${helped} of ${helped + missed} times.`,
    call_words.length > 0 && `For calls with: ${call_words.join(', ')}.`,
    agent_id !== null && `For the agent ${JSON.stringify(agent_id)}.`,
  ];
  return [
    `${paint('bold', id)}  ${plain(`${tool}: ${error}`)}${retired ? paint('yellow', '  [retired]') : ''}`,
    indent(plain(text), '    '),
    paint(
      'dim',
      indent(plain(`${facts.filter(Boolean).join(' ')}\nFrom ${lesson.session_ids.join(', ')}`), '  '),
    ),
  ].join('\n');
}
