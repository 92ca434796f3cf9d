import { plural } from '../ui/format.ts';

/** A full page of results is not all that there are. */
export function Tally({ found, limit }: { found: number | undefined; limit: number }) {
  return (
    <span role="status">
      {found === limit ? `The best ${limit}` : found !== undefined && plural(found, 'result')}
    </span>
  );
}
