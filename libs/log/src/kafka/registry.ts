import { unescape as percentDecode } from 'node:querystring';
import {
  COMPATIBILITY,
  SchemaRegistry as RegistryClient,
  SchemaType,
} from '@kafkajs/confluent-schema-registry';
import { OutageError, UsageError } from '@trimtab/events';
import type { AvroTopic, SchemaRef, SchemaRegistry } from '@trimtab/events/avro';
import { withTimeout } from './failure.ts';
import { type KafkaOptions, nameOf } from './options.ts';

type ClientOptions = ConstructorParameters<typeof RegistryClient>[0];
type Middleware = NonNullable<ClientOptions['middlewares']>[number];

// A registry that has just started can take this long over its first schema.
const TIMEOUT_MS = 15_000;
const SCHEMA_NOT_FOUND = 40403;
const MAX_ID = 2 ** 31 - 1;

interface Answer {
  readonly status: number;
  readonly body: {
    readonly id?: unknown;
    readonly schema?: unknown;
    readonly error_code?: unknown;
    readonly message?: unknown;
  };
}

interface Response {
  status(): number;
  data(): Answer['body'] | null;
  error(): Error | null;
}

const outage = (cause: unknown) => new OutageError('the schema registry', cause);
const describe = ({ status, body }: Answer) =>
  `it answered ${status}${typeof body.message === 'string' ? `: ${body.message.slice(0, 300)}` : ''}`;

/** Gives each request a time limit, keeps the registry's answer, and makes the lack of one an outage. */
function recordAnswers(answers: Answer[]): Middleware {
  const record = (response: Response) =>
    answers.push({ status: response.status(), body: response.data() || {} });
  return () => ({
    request: (request) => request.enhance({ timeout: TIMEOUT_MS }),
    async response(next) {
      try {
        // The client's own timeout misses an answer that stops halfway.
        const response = await withTimeout(next(), TIMEOUT_MS);
        record(response);
        return response;
      } catch (error) {
        const { response } = error as { response?: Response };
        // The client reports a refused connection as status 400.
        if (!response || response.error()) throw outage(response?.error() ?? error);
        record(response);
        throw error;
      }
    },
  });
}

/** The client refuses to register under a subject whose level is not the one it was given, unless it sees none. */
const hideCompatibility: Middleware = () => ({
  response: (next, _renew, request) =>
    request.method() === 'get' && request.path().startsWith('/config/')
      ? Promise.reject({ status: 404 })
      : next(),
});

/** The client asks only by number. */
const askByGuid =
  (guid: string): Middleware =>
  () => ({
    request: (request) =>
      request.path().startsWith('/schemas/')
        ? request.enhance({ path: '/schemas/guids/{id}', params: { id: guid } })
        : request,
  });

/** A Confluent-compatible registry. Anything but a clear answer is an outage. */
export class RemoteRegistry implements SchemaRegistry {
  readonly #options: KafkaOptions;
  readonly #clientOptions: ClientOptions;

  constructor(options: KafkaOptions) {
    const url = URL.canParse(options.schemaRegistryUrl) ? new URL(options.schemaRegistryUrl) : undefined;
    if (!url || !/^https?:$/.test(url.protocol))
      throw new UsageError("The schema registry's URL must begin with http:// or https://");
    const auth = { username: percentDecode(url.username), password: percentDecode(url.password) };
    this.#options = options;
    this.#clientOptions = {
      host: url.origin + url.pathname.replace(/\/+$/, ''),
      auth: url.username ? auth : undefined,
      retry: { retries: 0 },
    };
  }

  /** The registry's answers to one call. A client's cache has no limit, so each call has a new client. */
  async #ask(
    call: (client: RegistryClient) => Promise<unknown>,
    ...middlewares: Middleware[]
  ): Promise<[Answer, ...Answer[]]> {
    const answers: Answer[] = [];
    const client = new RegistryClient({
      ...this.#clientOptions,
      middlewares: [recordAnswers(answers), ...middlewares],
    });
    await call(client).catch((error) => {
      if (error instanceof OutageError || answers.length === 0) throw error;
    });
    return answers as [Answer, ...Answer[]];
  }

  #subject(topic: AvroTopic): string {
    return `${nameOf(this.#options, topic)}-value`;
  }

  async register(topic: AvroTopic, schema: string): Promise<number> {
    // Looking it up first lets a producer do with read-only credentials.
    const [answer] = await this.#ask((client) =>
      client.getRegistryIdBySchema(this.#subject(topic), { type: SchemaType.AVRO, schema }),
    );
    return answer.status === 404 ? this.#add(topic, schema) : this.#idIn(answer, topic);
  }

  /** From here on the subject takes only schemas that all its earlier ones can read and be read by. */
  async registerFullyCompatible(topic: AvroTopic, schema: string): Promise<void> {
    await this.#add(topic, schema, COMPATIBILITY.FULL_TRANSITIVE);
  }

  async #add(
    topic: AvroTopic,
    schema: string,
    compatibility?: COMPATIBILITY,
    triesLeft = 3,
  ): Promise<number> {
    const [answer, configured] = await this.#ask(
      (client) =>
        client.register({ type: SchemaType.AVRO, schema }, { subject: this.#subject(topic), compatibility }),
      hideCompatibility,
    );
    // When two processes register at once, Apicurio answers the loser 409, or 500 if it has just started.
    if (answer.status === 500 || (answer.status === 409 && /already exists/i.test(describe(answer)))) {
      if (triesLeft === 1) throw outage(describe(answer));
      return this.#add(topic, schema, compatibility, triesLeft - 1);
    }
    if (configured && configured.status !== 200) throw outage(describe(configured));
    return this.#idIn(answer, topic);
  }

  #idIn(answer: Answer, topic: AvroTopic): number {
    if (answer.status === 200 && typeof answer.body.id === 'number') return answer.body.id;
    if (answer.status !== 409 && answer.status !== 422) throw outage(describe(answer));
    throw new UsageError(
      `The schema registry refuses our schema for ${this.#subject(topic)}: ${describe(answer)}`,
    );
  }

  async lookup(ref: SchemaRef): Promise<string | undefined> {
    const isGuid = typeof ref === 'string';
    if (!isGuid && ref > MAX_ID) return undefined;
    // The text is taken from the answer, so that the codec is the one to judge a schema that does not compile.
    const [answer] = await this.#ask(
      (client) => client.getSchema(isGuid ? 0 : ref),
      ...(isGuid ? [askByGuid(ref)] : []),
    );
    if (answer.status === 200 && typeof answer.body.schema === 'string') return answer.body.schema;
    if (answer.status === 404 && answer.body.error_code === SCHEMA_NOT_FOUND) return undefined;
    if (answer.status !== 404 || !isGuid) throw outage(describe(answer));
    // A bare 404 may come from a proxy or a wrong path. From a registry that answers by number, it means no GUIDs.
    await this.lookup(MAX_ID);
    return undefined;
  }
}
