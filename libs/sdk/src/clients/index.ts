import { UsageError } from '@trimtab/events';
import type { Session } from '../session.ts';
import { CHAT_COMPLETIONS } from './chat-completions.ts';
import { type ClientOptions, Conversation } from './conversation.ts';
import { createIntercept, type Intercept } from './intercept.ts';
import { MESSAGES } from './messages.ts';
import { RESPONSES } from './responses.ts';

export type { ClientOptions };

/** A client of the `openai` or the `@anthropic-ai/sdk` package. */
export interface ProviderClient {
  withOptions(options: never): unknown;
}

interface Settings {
  readonly fetch: typeof fetch;
  readonly middleware?: readonly unknown[];
  readonly apiVersion?: string;
  readonly deploymentName?: string;
}

function copyOf<Client extends ProviderClient>(client: Client, options: object): Client {
  if (typeof client.withOptions !== 'function')
    throw new UsageError(
      'The client has no withOptions. Use openai 5.6, @anthropic-ai/sdk 0.55, or later ones.',
    );
  return client.withOptions(options as never) as Client;
}

function throughFetch(client: ProviderClient, intercept: Intercept): { fetch: typeof fetch } {
  // The clients have no public way to read it, and a user's own `fetch` must still be called.
  const { fetch: inner } = client as unknown as Settings;
  return {
    fetch: (url, init) =>
      intercept(String(url), init?.body, (body) => inner(url, body ? { ...init, body } : init)),
  };
}

/**
 * A copy of an `openai` client for one conversation. It records Chat Completions and Responses calls, with the tool
 * calls and results in their messages. It adds new advice to a request, and to the same place in every later one.
 */
export function wrapOpenAI<Client extends ProviderClient>(
  session: Session,
  client: Client,
  options: ClientOptions = {},
): Client {
  const intercept = createIntercept(new Conversation(session, options), [CHAT_COMPLETIONS, RESPONSES]);
  // Azure's client leaves these two out of its copies.
  const { apiVersion, deploymentName: deployment } = client as unknown as Settings;
  return copyOf(client, {
    ...(apiVersion && { apiVersion, deployment }),
    ...throughFetch(client, intercept),
  });
}

/** The same for a client of `@anthropic-ai/sdk`, and its Messages calls. */
export function wrapAnthropic<Client extends ProviderClient>(
  session: Session,
  client: Client,
  options: ClientOptions = {},
): Client {
  const intercept = createIntercept(new Conversation(session, options), [MESSAGES]);
  const { middleware } = client as unknown as Settings;
  if (!middleware) return copyOf(client, throughFetch(client, intercept));
  // Unlike `fetch`, middleware sees a request before it is rewritten and signed for Bedrock or Vertex.
  const own = (request: { url: string; body?: unknown }, next: (request: object) => Promise<Response>) =>
    intercept(request.url, request.body, (body) => next(body ? { ...request, body } : request));
  return copyOf(client, { middleware: [...middleware, own] });
}
