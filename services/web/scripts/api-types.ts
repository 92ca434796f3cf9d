import { readFileSync } from 'node:fs';
import { compile, type JSONSchema } from 'json-schema-to-typescript';

export const API_TYPES_FILE = new URL('../src/api/types.generated.ts', import.meta.url);

/** The routes whose answers the web app reads, by their operationId. */
const OPERATIONS = [
  'getAgents',
  'getErrors',
  'getErrorsRuns',
  'getFacets',
  'getLessons',
  'getOverview',
  'getProjects',
  'getReport',
  'getSessions',
  'getSessionsById',
  'getSessionsByIdAssessments',
  'getSessionsByIdContext',
  'getSessionsByIdEvents',
  'getSessionsByIdEventsByEventId',
  'getSessionsByIdSameTask',
  'getSessionsByIdTree',
  'getTrajectories',
  'getTrajectoriesById',
  'getTrajectoryApiContextStats',
  'getTrajectoryApiWorkflows',
  'getTrajectoryApiWorkflowsBySlug',
  'postImport',
  'postSessionsByIdVerdict',
  'postTrajectoriesSearch',
  'postTurnsSearch',
];

interface OpenApi {
  readonly paths: Record<string, Record<string, Operation>>;
  readonly components: object;
}

interface Operation {
  readonly operationId: string;
  readonly responses: Record<string, { content?: Record<string, { schema: JSONSchema }> }>;
}

function simplify(key: string, value: JSONSchema): unknown {
  // Left out, so that rewording a description does not make the types stale.
  if (key === 'description' && typeof value === 'string') return undefined;
  // The generator knows tuples, and records with fixed keys, only by their older spellings.
  if (value?.prefixItems) return { ...value, items: value.prefixItems };
  const keys: string[] | undefined = value?.propertyNames?.enum;
  if (!keys) return value;
  const properties = Object.fromEntries(keys.map((name) => [name, value.additionalProperties]));
  return { ...value, properties, additionalProperties: false };
}

/** TypeScript for what those routes answer when they succeed. */
export function apiTypes(): Promise<string> {
  const json = readFileSync(new URL('../../../schemas/openapi.json', import.meta.url), 'utf8');
  const { paths, components }: OpenApi = JSON.parse(json, simplify);
  const operations = Object.values(paths).flatMap((methods) => Object.values(methods));
  const properties = OPERATIONS.map((id) => {
    const { responses = {} } = operations.find(({ operationId }) => operationId === id) ?? {};
    const schema = (responses[200] ?? responses[202])?.content?.['application/json']?.schema;
    if (!schema) throw new Error(`schemas/openapi.json has no JSON answer for ${id}.`);
    return [id, schema];
  });
  const schema = {
    properties: Object.fromEntries(properties),
    required: OPERATIONS,
    components,
    additionalProperties: false,
  };
  return compile(schema, 'Responses', {
    bannerComment: '// Generated from schemas/openapi.json by `npm run generate`. Do not edit.',
    style: { singleQuote: true },
  });
}
