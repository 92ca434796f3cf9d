import { LIMITS } from '@trimtab/events';
import type { Embedder } from '@trimtab/memory';
import { z } from 'zod';
import { ask, type Endpoint } from './endpoint.ts';

/** Within the 8,192 tokens of OpenAI's models, in any script. */
const MAX_TEXT_LENGTH = 2500;

const replySchema = z.object({
  data: z.array(
    z.object({ index: z.int().optional(), embedding: z.array(z.float32()).min(1).max(LIMITS.listLength) }),
  ),
});

export function createEndpointEmbedder(endpoint: Endpoint): Embedder {
  return {
    model: endpoint.model,
    embed(texts, signal) {
      const input = texts.map((text) => text.slice(0, MAX_TEXT_LENGTH).toWellFormed() || ' ');
      function read(reply: unknown): number[][] | undefined {
        const vectors = replySchema
          .safeParse(reply)
          .data?.data.toSorted((a, b) => (a.index ?? 0) - (b.index ?? 0))
          .map(({ embedding }) => embedding);
        const alike = vectors?.every(({ length }) => length === vectors[0]?.length);
        return alike && vectors?.length === texts.length ? vectors : undefined;
      }
      return ask(endpoint, { path: '/embeddings', body: { input, encoding_format: 'float' }, read }, signal);
    },
  };
}
