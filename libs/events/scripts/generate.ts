import { writeFileSync } from 'node:fs';
import { renderGenerated } from './render.ts';

for (const [url, source] of renderGenerated()) writeFileSync(url, source);
