import swagger from '@fastify/swagger';
import { jsonSchemaTransform, jsonSchemaTransformObject } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { rolesOf } from '../access.ts';
import type { Routes } from '../context.ts';
import { complete, type Description } from '../openapi/complete.ts';

/** Describes every route that is added after it. The description is made when it is first asked for. */
export const serveOpenApi: Routes = async (app, { version }) => {
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'Trimtab',
        version,
        description: 'Live feedback for AI agents, and a record of every run.',
        license: { name: 'MIT', identifier: 'MIT' },
      },
      servers: [{ url: '/' }],
    },
    stripBasePath: false,
    transform(route) {
      const { schema, url } = jsonSchemaTransform(route);
      return { url, schema: { ...schema, 'x-roles': rolesOf(route.route.config?.role ?? []) } };
    },
    transformObject: (document) => complete(jsonSchemaTransformObject(document) as unknown as Description),
  });

  app.get(
    '/openapi.json',
    {
      config: { role: 'public' },
      schema: {
        summary: 'This description',
        tags: ['operations'],
        response: { 200: z.record(z.string(), z.unknown()) },
      },
    },
    async () => ({ ...app.swagger() }),
  );
};
