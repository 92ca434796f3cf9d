import { DEFAULT_PROJECT } from '@trimtab/events';
import {
  type FindCallHolders,
  type ImportTarget,
  type Outline,
  type OutlineRequest,
  outlineOf,
} from '@trimtab/formats';
import { HOOK_IDS } from '@trimtab/formats/hook-ids';
import { Connection, Delivery } from '@trimtab/hook';
import { type Client, ServerError } from '../client.ts';
import { DEFAULT_URL, type ServerFlags } from '../options.ts';
import type { Uploader } from './upload.ts';

const SPOOL_TIMEOUT_MS = 120_000;

/** An event of the default project goes to the one that the command or its key names. */
const lookupPath = (project: string) =>
  `/v1/import/lookup${project === DEFAULT_PROJECT ? '' : `?project=${encodeURIComponent(project)}`}`;

/** What the server has of the sessions that an import reads. */
export class ServerTarget implements ImportTarget {
  /** The sessions that a hook has recorded. */
  readonly hooked = new Set<string>();
  /** False for a server too old to say what it has. Every event is then sent, and counted as new. */
  knowsSessions = true;
  readonly #client: Client;
  readonly #uploader: Uploader;
  /** Sessions whose start has just left the spool, and which the server may not have folded yet. */
  readonly #justSent = new Set<string>();

  constructor(client: Client, uploader: Uploader) {
    this.#client = client;
    this.#uploader = uploader;
  }

  /** What the hooks of this machine could not deliver goes first, or a file would seem to be the only record. */
  async sendSpool({ url = DEFAULT_URL, key, project }: ServerFlags): Promise<void> {
    const connection = new Connection({ url: new URL(url), key, project }, SPOOL_TIMEOUT_MS);
    await new Delivery(connection).drain((lines) => {
      for (const { event_id, session_id } of lines.map((line) => JSON.parse(line)))
        if (event_id === HOOK_IDS.start) this.#justSent.add(session_id);
    });
  }

  async findEvents(session_id: string, event_ids: readonly string[]): Promise<readonly string[]> {
    const found = await this.#uploader.retrying(() => this.#lookUp(session_id, event_ids));
    return this.#justSent.has(session_id) ? [...found, HOOK_IDS.start] : found;
  }

  async #lookUp(session_id: string, event_ids: readonly string[]): Promise<readonly string[]> {
    try {
      return (
        await this.#client.post<{ event_ids: string[] }>('/v1/events/lookup', { session_id, event_ids })
      ).event_ids;
    } catch (error) {
      // A server of release 0.1.0 cannot say. As if it had imported the file, the events then get that release's ids.
      if (error instanceof ServerError && error.status === 404)
        return event_ids.filter((id) => id !== HOOK_IDS.start);
      throw error;
    }
  }

  async readOutlines({ project, ...body }: OutlineRequest): Promise<readonly Outline[]> {
    if (body.catch_up) await this.#uploader.finish();
    const ask = async () => {
      try {
        return (await this.#client.post<{ items: Outline[] }>(lookupPath(project), body)).items;
      } catch (error) {
        if (!(error instanceof ServerError) || error.status !== 404) throw error;
        this.knowsSessions = false;
        return body.session_ids.map((session_id) => outlineOf(session_id, []));
      }
    };
    return this.#uploader.retrying(ask);
  }

  readonly findCallHolders: FindCallHolders = async ({ project, call_ids }) => {
    if (!this.knowsSessions) return [];
    type Answer = { holders?: Awaited<ReturnType<FindCallHolders>> };
    const ask = () => this.#client.post<Answer>(lookupPath(project), { session_ids: [], call_ids });
    return (await this.#uploader.retrying(ask)).holders ?? [];
  };

  onHooked(session_id: string): void {
    this.hooked.add(session_id);
  }
}
