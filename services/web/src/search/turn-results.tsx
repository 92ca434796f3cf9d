import { useTurnSearch } from '../api/memory.ts';
import { withoutColors } from '../session/describe.ts';
import { decimal, plural, words } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Panel } from '../ui/page.tsx';
import { Empty, Loaded } from '../ui/states.tsx';
import { Ago } from '../ui/text.tsx';
import { sessionUrl } from '../ui/url.ts';
import { Marked } from './marked.tsx';

/** Within what the timeline's outline holds of each event. */
const QUOTE_LENGTH = 150;

export function TurnResults({ query, kind }: { query: string; kind: string }) {
  const search = useTurnSearch(query, kind);
  return (
    <Panel title="Best matches" aside={search.data && plural(search.data.results.length, 'result')}>
      <Loaded query={search}>
        {({ results }) =>
          results.length === 0 ? (
            <Empty title="No turn has these words" />
          ) : (
            <ol className="results">
              {results.map(({ score, record: { id, session_id, kind, tool_name, content, created_at } }) => {
                const quote = [...content.slice(0, 2 * QUOTE_LENGTH)].slice(0, QUOTE_LENGTH).join('');
                return (
                  <li key={id}>
                    <div className="result-head">
                      <Link
                        className="title-link one-line"
                        to={`${sessionUrl(session_id)}?${new URLSearchParams({ quote })}`}
                      >
                        {words(kind)}
                        {tool_name && ` of ${tool_name}`} <span className="faint">in {session_id}</span>
                      </Link>
                      <span className="result-score">
                        <Ago time={created_at} /> · match {decimal(score)}
                      </span>
                    </div>
                    <p className={tool_name ? 'mono' : undefined}>
                      <Marked text={withoutColors(content)} query={query} />
                    </p>
                  </li>
                );
              })}
            </ol>
          )
        }
      </Loaded>
    </Panel>
  );
}
