import { messageOf, pathSegment } from '@trimtab/events';
import { type Client, ServerError } from '../client.ts';

/** A stored session as the text of a file. It throws before it gives anything when the server refuses. */
export async function download(
  client: Client,
  session: string,
  format: string,
): Promise<AsyncIterable<string>> {
  const response = await client.request(`/v1/sessions/${pathSegment(session)}/export`, {
    query: { format },
  });
  async function* text() {
    try {
      yield* response.body?.pipeThrough(new TextDecoderStream()) ?? [];
    } catch (error) {
      throw new ServerError(`The download broke off (${messageOf(error)}), so the output is not whole.`);
    }
  }
  return text();
}
