import { FIRST_TURN, reachedGoal, resultOf } from '@trimtab/formats/gemini-rules';
import { digest } from '@trimtab/formats/hook-ids';
import {
  type Agent,
  blockStop,
  contextAnswer,
  groupedHooks,
  sessionIdOf,
  TIMEOUT_SECONDS,
} from '../core/agent.ts';
import { listFolder } from '../core/cache.ts';
import { callKey, object, partsText, path, text } from '../core/fields.ts';
import type { Firing } from '../core/firing.ts';
import type { Session } from '../core/session.ts';
import { argumentsDigest, followChat, type Progress } from './chat.ts';

type GeminiSession = Session<Progress>;

/** The files of the session's sub-agents, by their ids. */
function subagentFiles({ input }: Firing): Map<string, string> {
  const chat = text(input.transcript_path);
  if (!chat) return new Map();
  const folder = path.join(path.dirname(chat), path.basename(String(input.session_id)));
  const names = listFolder(folder).filter((name) => name.endsWith('.jsonl'));
  return new Map(names.map((name) => [path.basename(name, '.jsonl'), path.join(folder, name)]));
}

/** Follows the files of the session and of its sub-agents, and gives the sessions that are under way. */
function follow(firing: Firing, main: GeminiSession): GeminiSession[] {
  const { progress } = main;
  const files = subagentFiles(firing);
  const chat = text(firing.input.transcript_path);
  if (progress.transcript_bytes === undefined && firing.input.hook_event_name === 'BeforeAgent') {
    main.passOver(() => followChat(main, chat));
    progress.finished = [...files.keys()];
  }
  const returned = followChat(main, chat);
  const running = [main];
  for (const [id, file] of files) {
    if (progress.finished?.includes(id)) continue;
    const child = firing.child<Progress>(id);
    followChat(child, file);
    const result = returned.find((call) => call.id === id);
    if (!result) running.push(child);
    else {
      child.returnToParent(result.output, result.success && reachedGoal(result.output));
      progress.finished = [...(progress.finished ?? []), id];
    }
  }
  return running;
}

/** The hook names neither the call nor the sub-agent that made it, so it is looked for among the open calls. */
function findCall(sessions: readonly GeminiSession[], name: string, args: unknown) {
  const named = sessions.flatMap((session) =>
    (session.progress.open ?? []).filter((call) => call.name === name).map((call) => ({ session, ...call })),
  );
  const same = named.filter((call) => call.digest === argumentsDigest(args));
  // Another hook may have changed the arguments, and this one may be firing again.
  return [...same, ...named].find(({ session, id }) => !session.notes.hasCall(id)) ?? same[0];
}

/** Each gives the session to advise, where the hook can carry advice. */
const HOOKS: Readonly<Record<string, (firing: Firing, main: GeminiSession) => GeminiSession | undefined>> = {
  // On resuming, this hook names a file that Gemini CLI then throws away, so none is read here.
  SessionStart: ({ input }, main) =>
    void main.start({ attributes: { cwd: text(input.cwd), source: text(input.source) } }),

  BeforeAgent(firing, main) {
    follow(firing, main);
    const content = text(firing.input.prompt) ?? '';
    if (main.isOwnAdvice(content)) return undefined;
    const isFollowed =
      text(firing.input.transcript_path)?.endsWith('.jsonl') && main.progress.transcript_bytes;
    const turn = main.progress.message ?? (isFollowed ? FIRST_TURN : String(firing.input.timestamp));
    if (main.progress.prompt !== turn) main.interrupt();
    main.prompt(turn, content);
    return main;
  },

  // Its only notification is the one that asks for a tool's permission.
  Notification: ({ input }, main) => void main.awaitUser(text(input.message)),

  AfterTool(firing, main) {
    const { tool_name, tool_input: params, tool_response, timestamp } = firing.input;
    const name = text(tool_name) ?? 'unknown';
    const call = findCall(follow(firing, main), name, params);
    // A command that an exit cut short is reported after the session's end, and would reopen it.
    if (main.progress.ended) return undefined;
    const { error, llmContent } = object(tool_response);
    const result = resultOf(name, text(object(error).message) ?? partsText(llmContent), Boolean(error));
    const session = call?.session ?? main;
    const key = call?.id ?? digest(`${callKey(timestamp)} ${name} ${argumentsDigest(params)}`);
    session.toolCall(key, { call_id: call?.id, name, params, iteration: call?.iteration, ...result });
    return session;
  },

  AfterAgent(firing, main) {
    follow(firing, main);
    const { reply, model } = main.progress;
    if (reply?.calls) return void main.endTurn(false, model);
    // The hook is given all the words of the turn as one. The file has them reply by reply.
    const answer = reply?.words ? undefined : text(firing.input.prompt_response);
    main.answer(answer);
    return void main.beforeStop(answer, () => main.endTurn(true, model));
  },

  SessionEnd(firing, main) {
    if (main.progress.unanswered) follow(firing, main);
    return void main.end(text(firing.input.reason));
  },
};

export const gemini: Agent = {
  name: 'gemini',
  title: 'Gemini CLI',
  programs: ['gemini'],
  folder: (home, env) => path.join(env.GEMINI_CLI_HOME || home, '.gemini'),
  file: 'settings.json',
  settings: (command) => groupedHooks(Object.keys(HOOKS), command, () => TIMEOUT_SECONDS * 1000),
  sessionOf: (input) => sessionIdOf(gemini, HOOKS, input),
  sendBack: blockStop,

  read(firing) {
    const advised = HOOKS[String(firing.input.hook_event_name)]?.(firing, firing.session());
    // Of a call with an error, only its message reaches the model.
    if (advised && object(firing.input.tool_response).error) return { advice: { session: advised } };
    return contextAnswer(firing.input, advised ?? false);
  },
};
