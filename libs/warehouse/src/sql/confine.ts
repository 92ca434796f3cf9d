import { UsageError } from '@trimtab/events';
import { literal, withoutQuoted } from '../bind.ts';
import type { Settings, Warehouse } from '../warehouse.ts';

// A query is held to one project in two steps. ClickHouse filters every table of our database as it reads it,
// under views too; and the query's syntax tree must name nothing outside that database.

/** Table functions that only make rows out of their arguments. */
const HARMLESS = new Set(['numbers', 'zeros', 'values', 'generate_series', 'generateseries', 'format']);

/** Ordinary functions that reach a table, a file, the network or the server's own configuration. */
const REACHING =
  /^(dict|joinget|hascolumnintable|catboost|ai[a-z]|naivebayes|getserver|getmacro|getclient|getmergetree|showcertificate)/;

/** Otherwise the query's own conditions run on every project's rows, and their errors can quote them. */
const FILTER_FIRST = {
  optimize_move_to_prewhere: 0,
  query_plan_optimize_prewhere: 0,
  query_plan_merge_filters: 0,
};

interface Catalogue {
  readonly databases: readonly string[];
  readonly table_functions: readonly string[];
  /** Each table's full name, and whether it has a project column. */
  readonly tables: readonly (readonly [string, number])[];
}

/** What is wrong with one line of EXPLAIN AST, which is a node's kind and then its name. */
function problemWith(line: string, { databases, table_functions }: Catalogue): string | undefined {
  const [, kind, name = ''] = /^\s*(\w+) ?(.*?)(?: \(alias .*| \(children \d+\))?$/s.exec(line) ?? [];
  const lower = name.toLowerCase();
  // `x IN system.tables` names a table with a plain identifier.
  const inDatabase = kind === 'Identifier' && databases.some((database) => name.startsWith(`${database}.`));
  if (inDatabase || (kind === 'TableIdentifier' && name.includes('.')))
    return `name a database, as ${name} does`;
  if (kind !== 'Function' || HARMLESS.has(lower)) return undefined;
  return table_functions.includes(lower) || REACHING.test(lower) ? `use the function ${name}` : undefined;
}

/** The settings that show a SELECT one project's rows. Throws UsageError for one that could see more. */
export async function confine(warehouse: Warehouse, select: string, project: string): Promise<Settings> {
  const [catalogue] = (await warehouse.query<Catalogue>(
    `SELECT (SELECT groupArray(name) FROM system.databases) AS databases,
       (SELECT groupArray(lower(name)) FROM system.table_functions) AS table_functions,
       (SELECT groupArray((name, has_project)) FROM (
          SELECT database || '.' || table AS name, max(c.name = 'project') AS has_project FROM system.columns AS c
          WHERE database = currentDatabase()
            AND table IN (SELECT name FROM system.tables WHERE database = currentDatabase() AND engine != 'View')
          GROUP BY database, table)) AS tables`,
  )) as [Catalogue];
  const tree = await warehouse.queryText(`EXPLAIN AST ${select}`, 'TabSeparatedRaw');
  const problem = / PREWHERE /.test(withoutQuoted(select))
    ? 'use PREWHERE'
    : tree
        .split('\n')
        .map((line) => problemWith(line, catalogue))
        .find(Boolean);
  if (problem)
    throw new UsageError(`A query with an API key stays within its project, so it cannot ${problem}.`);
  const filters = catalogue.tables.map(
    ([name, hasProject]) => `${literal(name)}:${literal(hasProject ? `project = ${literal(project)}` : '0')}`,
  );
  return { ...FILTER_FIRST, additional_table_filters: `{${filters.join(',')}}` };
}
