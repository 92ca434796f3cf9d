import { Search, X } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { searchAgain } from '../api/memory.ts';
import { useAgents } from '../api/sessions.ts';
import { Choice, Select } from '../ui/choice.tsx';
import { Page } from '../ui/page.tsx';
import { Empty } from '../ui/states.tsx';
import { useSettings } from '../ui/url.ts';
import { LatestTrajectories, TrajectoryResults } from './trajectory-results.tsx';
import { TurnResults } from './turn-results.tsx';
import './search.css';

/** The query is in the URL, and so in a request's head when the page is loaded again. */
const MAX_QUERY_LENGTH = 1000;

const SCOPES = [
  ['', 'Trajectories'],
  ['turns', 'Turns'],
] as const;

const MODES = [
  ['', 'Meaning and words'],
  ['semantic', 'Meaning'],
  ['keyword', 'Words'],
] as const;

const OUTCOMES = [
  ['', 'Any outcome'],
  ['success', 'Success'],
  ['partial_success', 'Partial success'],
  ['failure', 'Failure'],
  ['unknown', 'Unknown'],
] as const;

const KINDS = [
  ['', 'Any kind'],
  ['prompt', 'Prompts'],
  ['reply', 'Replies'],
  ['tool_call', 'Tool calls'],
  ['tool_result', 'Tool results'],
] as const;

function Results() {
  const { setting } = useSettings();
  const query = setting('q');
  if (setting('in') === 'turns') {
    if (query) return <TurnResults query={query} kind={setting('kind')} />;
    return (
      <Empty title="Search every prompt, reply, tool call and result">
        Errors, paths and names all work.
      </Empty>
    );
  }
  const filters = {
    agent_id: setting('agent') || undefined,
    outcome: setting('outcome') || undefined,
    tag: setting('tag') || undefined,
  };
  if (!query) return <LatestTrajectories filters={filters} />;
  return <TrajectoryResults query={query} mode={setting('mode') || 'hybrid'} filters={filters} />;
}

export function SearchView() {
  const { setting, change } = useSettings();
  const agents = useAgents().data ?? [];
  const field = useRef<HTMLInputElement>(null);
  const query = setting('q');
  useEffect(() => {
    if (field.current) field.current.value = query;
  }, [query]);
  const typed = () => ({ q: field.current?.value.trim() ?? '' });
  const bind = (name: string) => ({
    value: setting(name),
    onChange: (value: string) => change({ ...typed(), [name]: value }),
  });
  const inTurns = setting('in') === 'turns';
  return (
    <Page title="Search" lead="Find a past run by what it was about, or a single turn by its words.">
      <search>
        <form
          className="search-form"
          onSubmit={(event) => {
            event.preventDefault();
            if (typed().q === query) void searchAgain();
            else change(typed());
          }}
        >
          <div className="search-field">
            <Search />
            <input
              ref={field}
              className="field"
              type="search"
              aria-label="Query"
              maxLength={MAX_QUERY_LENGTH}
              placeholder={inTurns ? 'ModuleNotFoundError requests' : 'a login test that kept failing'}
            />
            <button type="submit" className="button primary">
              Search
            </button>
          </div>
          <div className="cluster">
            <Choice label="Search in" options={SCOPES} {...bind('in')} />
            {inTurns ? (
              <Select label="Kind" options={KINDS} {...bind('kind')} />
            ) : (
              <>
                <Select label="Match by" options={MODES} {...bind('mode')} />
                <Select label="Outcome" options={OUTCOMES} {...bind('outcome')} />
                <Select
                  label="Agent"
                  options={[['', 'Any agent'], ...agents.map((agent) => [agent, agent] as const)]}
                  {...bind('agent')}
                />
                {setting('tag') && (
                  <button type="button" className="button" onClick={() => change({ tag: '' })}>
                    Tagged {setting('tag')} <X aria-label="Remove" role="img" />
                  </button>
                )}
              </>
            )}
          </div>
        </form>
      </search>
      <Results />
    </Page>
  );
}
