import { unescape as percentDecode } from 'node:querystring';
import { OutageError, UsageError } from '@trimtab/events';
import type { AvroTopic, SchemaRef, SchemaRegistry } from '@trimtab/events/avro';
import { type KafkaOptions, nameOf } from './options.ts';

// The kafkajs registry client reports a refused connection as status 400, hides the registry's error codes,
// has no timeout and cannot ask by GUID. Each of those could dead-letter good records, so we ask directly.

// A registry that has just started can take this long over its first schema.
const TIMEOUT_MS = 15_000;
const CONTENT_TYPE = 'application/vnd.schemaregistry.v1+json';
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

const outage = (cause: unknown) => new OutageError('the schema registry', cause);
const describe = ({ status, body }: Answer) =>
  `it answered ${status}${typeof body.message === 'string' ? `: ${body.message.slice(0, 300)}` : ''}`;

/** A Confluent-compatible registry. Anything but a clear answer is an outage. */
export class RemoteRegistry implements SchemaRegistry {
  readonly #options: KafkaOptions;
  readonly #base: string;
  readonly #headers: Record<string, string> = {
    accept: `${CONTENT_TYPE}, application/json`,
    'content-type': CONTENT_TYPE,
  };

  constructor(options: KafkaOptions) {
    const url = URL.canParse(options.schemaRegistryUrl) ? new URL(options.schemaRegistryUrl) : undefined;
    if (!url || !/^https?:$/.test(url.protocol))
      throw new UsageError("The schema registry's URL must begin with http:// or https://");
    this.#options = options;
    this.#base = url.origin + url.pathname.replace(/\/+$/, '');
    if (url.username) {
      this.#headers.authorization = `Basic ${Buffer.from(percentDecode(`${url.username}:${url.password}`)).toString('base64')}`;
    }
  }

  async #ask(method: string, path: string, json?: object): Promise<Answer> {
    try {
      const request = {
        method,
        headers: this.#headers,
        body: json && JSON.stringify(json),
        signal: AbortSignal.timeout(TIMEOUT_MS),
      };
      const response = await fetch(this.#base + path, request);
      const isJson = response.headers.get('content-type')?.includes('json');
      const text = await response.text();
      return { status: response.status, body: (isJson && text && JSON.parse(text)) || {} };
    } catch (error) {
      throw outage((error as Error).cause ?? error);
    }
  }

  #subject(topic: AvroTopic): string {
    return encodeURIComponent(`${nameOf(this.#options, topic)}-value`);
  }

  async register(topic: AvroTopic, schema: string, triesLeft = 3): Promise<number> {
    const path = `/subjects/${this.#subject(topic)}`;
    // Looking it up first lets a producer do with read-only credentials.
    let answer = await this.#ask('POST', path, { schema });
    if (answer.status === 404) answer = await this.#ask('POST', `${path}/versions`, { schema });
    if (answer.status === 200 && typeof answer.body.id === 'number') return answer.body.id;
    // Apicurio also answers 409 to the loser when two processes register one schema at once.
    const lostRace = answer.status === 409 && /already exists/i.test(describe(answer));
    if (lostRace && triesLeft > 1) return this.register(topic, schema, triesLeft - 1);
    if (lostRace || (answer.status !== 409 && answer.status !== 422)) throw outage(describe(answer));
    throw new UsageError(
      `The schema registry refuses our schema for ${this.#subject(topic)}: ${describe(answer)}`,
    );
  }

  async lookup(ref: SchemaRef): Promise<string | undefined> {
    if (typeof ref === 'number' && ref > MAX_ID) return undefined;
    const answer = await this.#ask('GET', `/schemas/${typeof ref === 'number' ? 'ids' : 'guids'}/${ref}`);
    if (answer.status === 200 && typeof answer.body.schema === 'string') return answer.body.schema;
    if (answer.status === 404 && answer.body.error_code === SCHEMA_NOT_FOUND) return undefined;
    // A bare 404 may come from a proxy or a wrong path. From a registry that works, it means that it knows no GUIDs.
    if (
      answer.status === 404 &&
      typeof ref === 'string' &&
      Array.isArray((await this.#ask('GET', '/subjects')).body)
    )
      return undefined;
    throw outage(describe(answer));
  }

  /** From here on the subject takes only schemas that all its earlier ones can read and be read by. */
  async requireFullCompatibility(topic: AvroTopic): Promise<void> {
    const answer = await this.#ask('PUT', `/config/${this.#subject(topic)}`, {
      compatibility: 'FULL_TRANSITIVE',
    });
    if (answer.status !== 200) throw outage(describe(answer));
  }
}
