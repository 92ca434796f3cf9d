import { writeFileSync } from 'node:fs';
import { renderDashboards } from '../grafana/src/index.ts';

for (const [file, json] of renderDashboards()) {
  writeFileSync(new URL(`../grafana/dashboards/${file}`, import.meta.url), json);
}
