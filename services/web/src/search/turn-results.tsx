import { MAX_TURNS, useTurnSearch } from '../api/memory.ts';
import type { Responses } from '../api/types.generated.ts';
import { withoutColors } from '../session/describe.ts';
import { rowUrl } from '../session/row-url.ts';
import { decimal, words } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Panel } from '../ui/page.tsx';
import { Empty, Loaded } from '../ui/states.tsx';
import { Ago } from '../ui/text.tsx';
import { Marked } from './marked.tsx';
import { Tally } from './tally.tsx';

type Hit = Responses['postTurnsSearch']['results'][number];

/** A call's params are JSON, whose escapes make code hard to read, and hide a word that begins a line. */
const withoutEscapes = (json: string) =>
  json.replace(/\\([nrt"\\])/g, (_, char: string) => ('nrt'.includes(char) ? ' ' : char));

function Result({ hit: { score, event_id, record }, query }: { hit: Hit; query: string }) {
  const { session_id, kind, tool_name, content, created_at } = record;
  return (
    <li>
      <div className="result-head">
        <Link className="title-link one-line" to={rowUrl(session_id, { event: event_id })}>
          {words(kind)}
          {tool_name && ` of ${tool_name}`} <span className="faint">in {session_id}</span>
        </Link>
        <span className="result-score">
          <Ago time={created_at} />
          <span className="wide-only"> · match {decimal(score)}</span>
        </span>
      </div>
      <p className={tool_name ? 'mono' : undefined}>
        <Marked
          text={withoutColors(kind === 'tool_call' ? withoutEscapes(content) : content)}
          query={query}
        />
      </p>
    </li>
  );
}

export function TurnResults({ query, kind }: { query: string; kind: string }) {
  const search = useTurnSearch(query, kind);
  return (
    <Panel title="Best matches" aside={<Tally found={search.data?.results.length} limit={MAX_TURNS} />}>
      <Loaded query={search}>
        {({ results, notice }) => (
          <>
            {notice && (
              <p className="search-notice" role="status">
                {notice} These results will update.
              </p>
            )}
            {results.length === 0 ? (
              <Empty title={notice ? 'No match so far' : 'No turn has these words'}>
                {!notice && 'A turn that was only just sent can take a few seconds to be found.'}
              </Empty>
            ) : (
              <ol className="results">
                {results.map((hit) => (
                  <Result key={hit.record.id} hit={hit} query={query} />
                ))}
              </ol>
            )}
          </>
        )}
      </Loaded>
    </Panel>
  );
}
