import { queryString } from '../api/client.ts';
import { sessionUrl } from '../ui/url.ts';

/** A session's page, opened at the row of an event or an assessment. */
export const rowUrl = (id: string, row: { event: string | null } | { assessment: string }) =>
  sessionUrl(id) + queryString(row);
