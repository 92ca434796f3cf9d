// Runs inside opencode, which has plugins in place of hook commands. It passes each step to `trimtab hook opencode`.
import { execFile } from 'node:child_process';
import { TIMEOUT_SECONDS } from '../core/agent.ts';
import { readFile, replaceFile } from '../core/cache.ts';
import { parseObject, text } from '../core/fields.ts';
import { Notes } from '../core/notes.ts';

/** As much of opencode's types as the plugin uses. */
interface Part {
  readonly id: string;
  readonly type: string;
  text?: string;
  readonly state?: { readonly status: string; output?: string; error?: string };
}

interface Message {
  readonly info: { id: string; sessionID: string; role: string; time: { completed?: number } };
  readonly parts: readonly Part[];
}

interface Client {
  readonly session: {
    get(options: object): Promise<{ data?: { parentID?: string } }>;
    messages(options: object): Promise<{ data?: Message[] }>;
  };
}

/** More than a turn can have left unreported when it ends. */
const LAST_MESSAGES = 10;

const partsOf = (history: readonly Message[]) => history.flatMap(({ parts }) => parts);

const takesAdvice = ({ type, state }: Part) =>
  type === 'text' || state?.status === 'completed' || state?.status === 'error';

function append(part: Part, advice: string): void {
  const { state } = part;
  if (!state) part.text += `\n\n${advice}`;
  else if (state.status === 'error') state.error += `\n\n${advice}`;
  else state.output += `\n\n${advice}`;
}

async function parentOf(client: Client, id: string): Promise<string | undefined> {
  try {
    return (await client.session.get({ path: { id } })).data?.parentID;
  } catch {
    return undefined;
  }
}

class Conversation {
  readonly #id: string;
  readonly #command: readonly string[];
  readonly #client: Client;
  readonly #adviceFile: string;
  /** By the id of the part that it follows. opencode stores no edit, so each is made again for every request. */
  readonly #advice: Record<string, unknown>;
  readonly #parent: Promise<string | undefined>;
  #reported: Set<string> | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(id: string, command: readonly string[], client: Client) {
    this.#id = id;
    this.#command = command;
    this.#client = client;
    this.#adviceFile = new Notes(id).file('advice.json');
    this.#advice = { ...parseObject(readFile(this.#adviceFile) ?? '') };
    this.#parent = parentOf(client, id);
  }

  /** Reports what is new in the history, and edits the advice into it. */
  async beforeRequest(history: readonly Message[]): Promise<void> {
    await this.#inOrder(() => this.#takeAdvice(history));
    await this.#inOrder(async () => {
      for (const part of partsOf(history)) {
        const advice = text(this.#advice[part.id]);
        if (advice) append(part, advice);
      }
    });
  }

  async #takeAdvice(history: readonly Message[]): Promise<void> {
    const messages = this.#takeNew(history);
    const advice = messages.length > 0 && text((await this.#fire('request', messages)).advice);
    const last = partsOf(history).findLast(takesAdvice);
    if (!advice || !last) return;
    this.#advice[last.id] = [this.#advice[last.id], advice].filter(Boolean).join('\n\n');
    replaceFile(this.#adviceFile, JSON.stringify(this.#advice));
  }

  idle(): Promise<unknown> {
    return this.#inOrder(async () => {
      const { data = [] } = await this.#client.session.messages({
        path: { id: this.#id },
        query: { limit: LAST_MESSAGES },
      });
      // A prompt that has come since belongs to the next turn.
      const turn = data.slice(0, data.findLastIndex(({ info }) => info.role === 'assistant') + 1);
      await this.#fire('idle', this.#takeNew(turn));
    });
  }

  asked(): Promise<unknown> {
    return this.#inOrder(() => this.#fire('asked', []));
  }

  /** A sub-agent's session has ended with its turn. */
  exit(): Promise<unknown> {
    return this.#inOrder(async () => (await this.#parent) ?? this.#fire('exit', []));
  }

  /** Nothing that goes wrong here may reach opencode. */
  #inOrder(step: () => Promise<unknown>): Promise<unknown> {
    this.#queue = this.#queue.then(step).catch(() => {});
    return this.#queue;
  }

  #takeNew(history: readonly Message[]): Message[] {
    // What a resumed session holds before its latest prompt happened before.
    const earlier = history.slice(
      0,
      Math.max(
        0,
        history.findLastIndex(({ info }) => info.role === 'user'),
      ),
    );
    this.#reported ??= new Set(earlier.map(({ info }) => info.id));
    const reported = this.#reported;
    const fresh = history.filter(
      ({ info }) => !reported.has(info.id) && (info.role === 'user' || info.time.completed),
    );
    for (const { info } of fresh) reported.add(info.id);
    return fresh;
  }

  async #fire(hook_event_name: string, messages: readonly Message[]) {
    const input = { hook_event_name, session_id: this.#id, parent_session_id: await this.#parent, messages };
    const [program = '', ...args] = this.#command;
    const output = await new Promise<string>((resolve) => {
      const child = execFile(program, args, { timeout: TIMEOUT_SECONDS * 1000 }, (_error, stdout) =>
        resolve(stdout),
      );
      child.stdin?.on('error', () => {}).end(JSON.stringify(input));
    });
    return parseObject(output);
  }
}

export function plugin(command: readonly string[], { client }: { client: Client }) {
  const conversations = new Map<string, Conversation>();
  return {
    // Unlike tool.execute.after, this also sees the tools that threw, and comes once for calls issued together.
    async 'experimental.chat.messages.transform'(_input: unknown, { messages }: { messages: Message[] }) {
      const id = messages?.[0]?.info?.sessionID;
      if (!id) return;
      if (!conversations.has(id)) conversations.set(id, new Conversation(id, command, client));
      await conversations.get(id)?.beforeRequest(messages);
    },

    async event({ event }: { event: { type: string; properties: { sessionID?: string } } }) {
      const conversation = () => conversations.get(event.properties.sessionID ?? '');
      if (event.type === 'session.idle') await conversation()?.idle();
      if (event.type === 'permission.asked' || event.type === 'question.asked') await conversation()?.asked();
    },

    async dispose() {
      await Promise.all([...conversations.values()].map((conversation) => conversation.exit()));
    },
  };
}
