import { STATUS_CODES } from 'node:http';
import { LIMITS } from '@trimtab/events';
import { PROJECT_HEADER } from '../access/project.ts';
import { eventSchemas, schemaRef } from './event-schema.ts';

interface Operation {
  'x-roles': readonly string[];
  operationId?: string;
  parameters?: object[];
  requestBody?: object;
  security?: object[];
  responses: Record<string, { description: string; content?: object }>;
}

export interface Description {
  readonly paths: Record<string, Record<string, Operation>>;
  readonly components: { readonly schemas: Record<string, unknown> };
}

const BYTES = { schema: { type: 'string', contentMediaType: 'application/octet-stream' } };

/** These routes read their own bytes, to say which line is wrong, and so give Fastify no schema for the body. */
const RAW_BODIES: Readonly<Record<string, object>> = {
  '/v1/events': {
    'application/json': {
      schema: { oneOf: [schemaRef('NewEvent'), { type: 'array', items: schemaRef('NewEvent') }] },
    },
    'application/x-ndjson': { schema: { type: 'string', description: 'One NewEvent a line.' } },
  },
  '/v1/traces': {
    'application/json': { schema: { type: 'object', description: "OTLP's ExportTraceServiceRequest." } },
    'application/x-protobuf': BYTES,
  },
  '/v1/logs': {
    'application/json': { schema: { type: 'object', description: "OTLP's ExportLogsServiceRequest." } },
    'application/x-protobuf': BYTES,
  },
  '/v1/import': { 'application/octet-stream': BYTES },
};

/** OTLP wants a failure as a google.rpc.Status, so its routes add `code` to our error as it is sent. */
const OTLP_FAILURE = {
  'application/json': {
    schema: {
      type: 'object',
      required: ['code', 'error', 'message'],
      properties: { code: { type: 'integer' }, error: { type: 'string' }, message: { type: 'string' } },
    },
  },
};

const PROJECT_PARAMETER = {
  name: 'project',
  in: 'query',
  description: `For the data folder's owner, and on a server without keys. The ${PROJECT_HEADER} header does the same. A key has its own project, and refuses any other.`,
  schema: { type: 'string', maxLength: LIMITS.idLength },
};

const SECURITY_SCHEME = {
  type: 'http',
  scheme: 'bearer',
  description:
    "An API key, unless the server has none. Each operation lists the roles that may call it, and `admin` may call all. `owner` is the token in a local server's data folder.",
};

const RANGES: Readonly<Record<string, string>> = {
  '4XX': 'Refused. 401: the key is missing or unknown. 403: it lacks the role, or is for another project.',
  '5XX': 'Failed. After 503, try again when Retry-After says.',
};

/** `getSessionsByIdEvents` for GET /v1/sessions/{id}/events. */
function operationIdOf(method: string, path: string): string {
  const words =
    path
      .replace('/v1', '')
      .replaceAll('{', 'by/')
      .match(/[a-z\d]+/gi) ?? [];
  return method + words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
}

const JSON_LINES = { 'application/x-ndjson': { schema: { type: 'string' } } };
const EXPORTED_FILE = {
  ...JSON_LINES,
  'application/json': { schema: { type: 'object', description: 'ATIF.' } },
  'text/html': { schema: { type: 'string' } },
};

function completeOperation(operation: Operation, method: string, path: string): void {
  const roles = operation['x-roles'];
  operation.operationId ??= operationIdOf(method, path);
  operation.security = roles.includes('public') ? [] : roles.map((role) => ({ key: [role] }));
  if (!roles.includes('public')) {
    operation.parameters = [...(operation.parameters ?? []), { $ref: '#/components/parameters/project' }];
  }
  const content = method === 'post' && RAW_BODIES[path];
  if (content) operation.requestBody ??= { required: true, content };
  for (const [status, response] of Object.entries(operation.responses)) {
    if (response.description === 'Default Response')
      response.description = RANGES[status] ?? STATUS_CODES[status] ?? '';
    if (path.endsWith('/export') && status === '200') response.content = EXPORTED_FILE;
    if (path === '/v1/history' && status === '200') response.content = JSON_LINES;
    if (path === '/v1/traces' || path === '/v1/logs')
      response.content = {
        ...(status in RANGES ? OTLP_FAILURE : response.content),
        'application/x-protobuf': BYTES,
      };
  }
}

/** The named schemas that the paths reach. Zod gives an input and an output form of each, used or not. */
function usedSchemas(paths: object, schemas: Record<string, unknown>): Record<string, unknown> {
  const names = new Set<string>();
  (function visit(value: unknown): void {
    for (const [, name = ''] of JSON.stringify(value).matchAll(/"#\/components\/schemas\/([^"/]+)/g)) {
      if (!names.has(name) && names.add(name)) visit(schemas[name] ?? null);
    }
  })(paths);
  return Object.fromEntries([...names].sort().map((name) => [name, schemas[name]]));
}

/** Adds what the routes' own schemas cannot say: access, raw bodies, and names for generated clients. */
export function complete(description: Description): object {
  const { paths, components } = description;
  for (const [path, operations] of Object.entries(paths)) {
    for (const [method, operation] of Object.entries(operations)) completeOperation(operation, method, path);
  }
  const events = eventSchemas();
  const clash = Object.keys(events).find((name) => name in components.schemas);
  if (clash) throw new Error(`A route's schema takes the name ${clash}, which is an event's.`);
  return {
    ...description,
    components: {
      securitySchemes: { key: SECURITY_SCHEME },
      parameters: { project: PROJECT_PARAMETER },
      schemas: usedSchemas(paths, { ...components.schemas, ...events }),
    },
  };
}
