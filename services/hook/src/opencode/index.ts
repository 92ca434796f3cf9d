import type { JsonObject } from '@trimtab/events';
import { errorOf, readOpencodeResult, readOpencodeUsage, wordsOf } from '@trimtab/formats/opencode-rules';
import { type Agent, sessionIdOf } from '../core/agent.ts';
import { count, object, objects, partsText, path, text, time } from '../core/fields.ts';
import type { Session } from '../core/session.ts';

/** Stored in the notes, so the fields keep their names. */
interface Progress {
  iteration: number;
  model: string;
  /** The latest reply ended the turn with an answer. */
  answered: boolean;
}

type OpencodeSession = Session<Progress>;

function recordCall(session: OpencodeSession, part: JsonObject): void {
  const result = readOpencodeResult(part, count, partsText);
  if (!result) return;
  const { input, time: span } = object(part.state);
  session.toolCall(String(part.id), {
    call_id: text(part.callID),
    name: text(part.tool) ?? 'unknown',
    params: input,
    ...result,
    iteration: session.progress.iteration,
    timestamp: time(object(span).end),
  });
}

function recordReply(session: OpencodeSession, info: JsonObject, parts: readonly JsonObject[]): void {
  const { progress } = session;
  const usage = readOpencodeUsage(info, parts, count);
  progress.iteration = (progress.iteration ?? 0) + 1;
  progress.model = text(info.modelID);
  if (usage)
    session.modelCall(String(info.id), {
      ...usage,
      iteration: progress.iteration,
      timestamp: time(object(info.time).created),
    });
  const calls = parts.filter((part) => part.type === 'tool');
  const error = errorOf(info);
  if (error) session.error(error);
  if (info.summary === true) session.compacted(String(info.id));
  else {
    session.answer(wordsOf(parts), progress.prompt, time(object(info.time).created));
    progress.answered = calls.length === 0 && !object(info.error).name;
  }
  for (const call of calls) recordCall(session, call);
}

/** What plugin.ts sends: `request` before each model call, `idle` after a turn, and `exit`. Each may bring messages. */
const HOOKS: Readonly<Record<string, (session: OpencodeSession, messages: readonly JsonObject[]) => void>> = {
  request() {},

  idle(session, messages) {
    const { answered = false, model, unanswered, parent } = session.progress;
    if (!unanswered) return;
    session.endTurn(answered, model);
    if (parent) session.returnToParent(wordsOf(objects(messages.at(-1)?.parts)), answered);
  },

  asked: (session) => session.awaitUser(undefined),

  exit: (session) => session.end(),
};

const PLUGIN_FILE = 'opencode-plugin.mjs';

export const opencode: Agent = {
  name: 'opencode',
  title: 'opencode',
  programs: ['opencode'],
  folder: (home, env) => path.join(env.XDG_CONFIG_HOME || path.join(home, '.config'), 'opencode'),
  file: 'plugins/trimtab.js',

  settings(command) {
    const { pathToFileURL } = process.getBuiltinModule('node:url');
    const plugin = pathToFileURL(path.join(path.dirname(command[1] as string), PLUGIN_FILE));
    return [
      '// Written by "trimtab connect opencode". If Trimtab is no longer there, this does nothing.',
      `const command = ${JSON.stringify(command)};`,
      'export const Trimtab = (context) =>',
      `  import(${JSON.stringify(plugin.href)}).then(({ plugin }) => plugin(command, context), () => ({}));\n`,
    ].join('\n');
  },

  sessionOf: (input) => sessionIdOf(opencode, HOOKS, input),

  read(firing) {
    const { input } = firing;
    const parent = text(input.parent_session_id);
    const session = parent
      ? firing.child<Progress>(String(input.session_id), parent)
      : firing.session<Progress>();
    const messages = objects(input.messages);
    for (const message of messages) {
      const [info, parts] = [object(message.info), objects(message.parts)];
      if (info.role === 'assistant') recordReply(session, info, parts);
      else if (wordsOf(parts)) {
        session.prompt(String(info.id), wordsOf(parts), { timestamp: time(object(info.time).created) });
        session.progress.answered = false;
      }
    }
    HOOKS[String(input.hook_event_name)]?.(session, messages);
    return input.hook_event_name === 'request'
      ? { advice: { session, output: (advice) => ({ advice }) } }
      : {};
  },
};
