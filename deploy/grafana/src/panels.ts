import type { Builder, Dataquery } from '@grafana/grafana-foundation-sdk/cog';
import {
  BigValueColorMode,
  GraphDrawStyle,
  StackingConfigBuilder,
  StackingMode,
  VizLegendOptionsBuilder,
} from '@grafana/grafana-foundation-sdk/common';
import {
  DashboardBuilder,
  DashboardLinkBuilder,
  DashboardLinkType,
  type Panel,
  QueryVariableBuilder,
  VariableRefresh,
} from '@grafana/grafana-foundation-sdk/dashboard';
import { DataqueryBuilder as PrometheusQuery } from '@grafana/grafana-foundation-sdk/prometheus';
import { PanelBuilder as Stat } from '@grafana/grafana-foundation-sdk/stat';
import { PanelBuilder as Table } from '@grafana/grafana-foundation-sdk/table';
import { PanelBuilder as TimeSeries } from '@grafana/grafana-foundation-sdk/timeseries';

const CLICKHOUSE = { type: 'grafana-clickhouse-datasource', uid: 'trimtab-clickhouse' };
const PROMETHEUS = { type: 'prometheus', uid: 'trimtab-prometheus' };
const FORMAT = { series: 0, table: 1 };

/** The variable holds the project's name in hex, since Grafana does not escape a backslash for ClickHouse. */
export const IN_PROJECT = `project = unhex(\${project:sqlstring})`;

/** The rows of the chosen project and time range. */
export const chosen = (timeColumn = 'timestamp') => `${IN_PROJECT} AND $__timeFilter(${timeColumn})`;

/** The SDK has no builder for this plugin's queries. Without a pluginVersion it would take them for old ones. */
function sqlQuery(sql: string, format: number): Builder<Dataquery> {
  const rawSql = sql.replace(/\n +/g, '\n');
  const query = {
    refId: 'A',
    datasource: CLICKHOUSE,
    editorType: 'sql',
    pluginVersion: '4.20.0',
    format,
    rawSql,
  };
  return { build: () => ({ ...query, _implementsDataqueryVariant() {} }) };
}

export function stat(title: string, unit: string, sql: string) {
  return new Stat()
    .title(title)
    .unit(unit)
    .colorMode(BigValueColorMode.None)
    .span(6)
    .height(4)
    .datasource(CLICKHOUSE)
    .withTarget(sqlQuery(sql, FORMAT.table));
}

export function table(title: string, sql: string) {
  return new Table()
    .title(title)
    .span(12)
    .height(9)
    .datasource(CLICKHOUSE)
    .withTarget(sqlQuery(sql, FORMAT.table));
}

function chart(title: string, unit: string) {
  return new TimeSeries()
    .title(title)
    .unit(unit)
    .min(0)
    .span(12)
    .height(8)
    .legend(new VizLegendOptionsBuilder().showLegend(true));
}

/** `sql` gives `time`, a label and a value, in order of time. */
export function lines(title: string, unit: string, sql: string) {
  return chart(title, unit)
    .maxDataPoints(100)
    .datasource(CLICKHOUSE)
    .withTarget(sqlQuery(sql, FORMAT.series));
}

export function bars(title: string, unit: string, sql: string) {
  return lines(title, unit, sql)
    .drawStyle(GraphDrawStyle.Bars)
    .fillOpacity(80)
    .stacking(new StackingConfigBuilder().mode(StackingMode.Normal));
}

/** A chart of PromQL expressions, each under its legend. */
export function metric(title: string, unit: string, expressions: Readonly<Record<string, string>>) {
  const queries = Object.entries(expressions).map(([legend, expression], index) =>
    new PrometheusQuery()
      .refId(String.fromCharCode(65 + index))
      .expr(expression)
      .legendFormat(legend)
      .range(),
  );
  return chart(title, unit).datasource(PROMETHEUS).targets(queries);
}

export function dashboard(uid: string, title: string, panels: readonly Builder<Panel>[]): DashboardBuilder {
  const others = new DashboardLinkBuilder('Trimtab')
    .type(DashboardLinkType.Dashboards)
    .tags(['trimtab'])
    .keepTime(true)
    .includeVars(true);
  const builder = new DashboardBuilder(title)
    .uid(`trimtab-${uid}`)
    .tags(['trimtab'])
    .link(others)
    .time({ from: 'now-24h', to: 'now' })
    .refresh('1m');
  for (const [index, panel] of panels.entries())
    builder.withPanel({ build: () => ({ ...panel.build(), id: index + 1 }) });
  return builder;
}

export function projectDashboard(...args: Parameters<typeof dashboard>): DashboardBuilder {
  // The plugin takes the first column as the value and the second as its label.
  const project = new QueryVariableBuilder('project')
    .label('Project')
    .datasource(CLICKHOUSE)
    .allowCustomValue(false)
    .refresh(VariableRefresh.OnDashboardLoad)
    .query(
      "SELECT DISTINCT hex(project) AS id, project FROM sessions ORDER BY project != 'default', project",
    );
  return dashboard(...args).withVariable(project);
}
