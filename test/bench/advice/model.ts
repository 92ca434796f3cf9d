import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { deriveId } from '@trimtab/events';

export interface Message {
  readonly role: string;
  readonly content: string;
}

export interface Reply {
  readonly text: string;
  readonly prompt_tokens: number;
  readonly completion_tokens: number;
}

export type Model = (messages: readonly Message[], seed: number) => Promise<Reply>;

/** A request that was made before gets the same reply, so two forks differ only from where their prompts do. */
export function openModel(env: NodeJS.ProcessEnv): Model {
  const { ADVICE_URL: url, ADVICE_MODEL: model = 'local', ADVICE_API_KEY: key, ADVICE_CACHE: file } = env;
  if (!url)
    throw new Error('Set ADVICE_URL to an OpenAI-compatible endpoint, such as http://127.0.0.1:8000/v1.');
  const extra = JSON.parse(env.ADVICE_BODY ?? '{}');
  const saved = file && existsSync(file) ? readFileSync(file, 'utf8').trim().split('\n') : [];
  const replies = new Map<string, Reply>(saved.map((line) => JSON.parse(line)));

  return async (messages, seed) => {
    const body = JSON.stringify({ model, messages, seed, temperature: 0.7, max_tokens: 80, ...extra });
    const id = deriveId(body);
    const known = replies.get(id);
    if (known) return known;
    const response = await fetch(`${url.replace(/\/$/, '')}/chat/completions`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...(key && { authorization: `Bearer ${key}` }) },
      body,
    });
    if (!response.ok) throw new Error(`The model answered ${response.status}: ${await response.text()}`);
    const { choices, usage } = (await response.json()) as { choices: { message: Message }[]; usage: Reply };
    const { prompt_tokens, completion_tokens } = usage;
    const reply = { text: choices[0]?.message.content ?? '', prompt_tokens, completion_tokens };
    replies.set(id, reply);
    if (file) appendFileSync(file, `${JSON.stringify([id, reply])}\n`);
    return reply;
  };
}
