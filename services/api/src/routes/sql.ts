import { UsageError } from '@trimtab/events';
import { MAX_QUERY_LENGTH, runSql } from '@trimtab/warehouse/sql';
import { z } from 'zod';
import type { Routes } from '../context.ts';
import { errorResponses, HttpError } from '../errors.ts';

export const sqlRoutes: Routes = (app, { warehouse, settled }) => {
  app.post(
    '/v1/sql',
    {
      config: { role: 'owner' },
      schema: {
        summary: 'Run a read-only ClickHouse query',
        description: "The data folder's owner sees every project. An admin key sees its own.",
        tags: ['analytics'],
        body: z.object({ query: z.string().min(1).max(MAX_QUERY_LENGTH) }),
        response: {
          200: z.object({
            columns: z.array(z.object({ name: z.string(), type: z.string().describe("ClickHouse's type.") })),
            rows: z.array(z.array(z.unknown())).describe('Whole numbers above 2^53 come as strings.'),
          }),
          ...errorResponses,
        },
      },
    },
    async ({ body, project, boundToProject }) => {
      await settled();
      try {
        return await runSql(warehouse, body.query, boundToProject ? project : undefined);
      } catch (error) {
        if (error instanceof UsageError)
          throw new HttpError(400, 'invalid_query', error.message, { field: 'query' });
        throw error;
      }
    },
  );
};
