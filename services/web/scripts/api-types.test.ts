import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { API_TYPES_FILE, apiTypes } from './api-types.ts';

test("the web app's types match schemas/openapi.json (run `npm run generate`)", async () => {
  expect(readFileSync(API_TYPES_FILE, 'utf8')).toBe(await apiTypes());
});
