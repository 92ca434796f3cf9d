import { LIMITS } from '@trimtab/events';
import type { Embedder } from '@trimtab/memory';
import { z } from 'zod';
import { ask, type Endpoint, TooLong } from './endpoint.ts';

/** Within the 8,192 tokens of OpenAI's models, in any script. */
const MAX_TEXT_LENGTH = 2500;
const MIN_TEXT_LENGTH = 100;

const replySchema = z.object({
  data: z.array(
    z.object({ index: z.int().optional(), embedding: z.array(z.float32()).min(1).max(LIMITS.listLength) }),
  ),
});

export function createEndpointEmbedder(endpoint: Endpoint): Embedder {
  return {
    model: endpoint.model,
    async embed(texts, signal) {
      function read(reply: unknown): number[][] | undefined {
        const vectors = replySchema
          .safeParse(reply)
          .data?.data.toSorted((a, b) => (a.index ?? 0) - (b.index ?? 0))
          .map(({ embedding }) => embedding);
        const alike = vectors?.every(({ length }) => length === vectors[0]?.length);
        return alike && vectors?.length === texts.length ? vectors : undefined;
      }
      for (let length = MAX_TEXT_LENGTH; ; length /= 2) {
        const input = texts.map((text) => text.slice(0, length).toWellFormed() || ' ');
        const body = { input, encoding_format: 'float' };
        try {
          return await ask(endpoint, { path: '/embeddings', body, read }, signal);
        } catch (error) {
          if (!(error instanceof TooLong) || length < MIN_TEXT_LENGTH) throw error;
        }
      }
    },
  };
}
