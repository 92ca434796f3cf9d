import { apiKey } from '../api/client.ts';
import { Choice } from '../ui/choice.tsx';
import { Page, Panel } from '../ui/page.tsx';
import { CopyButton, TextBlock } from '../ui/text.tsx';
import { useSettings } from '../ui/url.ts';
import { flagsFor, type Snippet, snippets } from './snippets.ts';
import './connect.css';

const STEPS = [
  ['Record', 'The agent reports its model calls and tool calls as it makes them.'],
  ['Observe', 'Observers watch for loops, runs of errors, drift and a budget running out.'],
  ['Steer', 'What they see goes at the end of its next prompt. They advise, and never block.'],
];

export function Connect() {
  const { setting, change } = useSettings();
  const keyed = apiKey.useValue() !== '';
  const target = { url: location.origin, project: setting('project'), keyed };
  const all = snippets(target);
  const { id, name, about, install, code } =
    all.find((other) => other.id === setting('with')) ?? (all[0] as Snippet);
  const choice = (
    <Choice
      label="Connect with"
      value={id}
      options={all.map((other) => [other.id, other.name])}
      onChange={(value) => change({ with: value }, { replace: true })}
    />
  );
  return (
    <div className="connect">
      <Panel title="Send a first run" aside={choice}>
        <div className="panel-body stack">
          {install && (
            <div className="connect-about">
              <p>
                First install it, from your clone of Trimtab: <code className="command">{install}</code>
              </p>
              <CopyButton text={install} what="the install command" />
            </div>
          )}
          <div className="connect-about">
            <p>
              {about} {keyed && 'Set TRIMTAB_API_KEY to a key with the ingest role.'}
            </p>
            <CopyButton text={code} what={`the ${name} snippet`} />
          </div>
          <TextBlock text={code} />
        </div>
        <p className="panel-foot">
          No agent at hand? <code className="command">trimtab demo {flagsFor(target)}</code> runs a scripted
          one that gets stuck, is told so, and recovers.
        </p>
      </Panel>
      <ol className="steps">
        {STEPS.map(([step, text]) => (
          <li key={step}>
            <strong>{step}</strong>
            {text}
          </li>
        ))}
      </ol>
    </div>
  );
}

export function NothingYet() {
  return (
    <Page
      title="No agent has reported yet"
      lead="Its session appears here the moment that it sends an event."
    >
      <Connect />
    </Page>
  );
}

export function ConnectView() {
  return (
    <Page title="Connect an agent" lead="Any of these gets a run into Trimtab.">
      <Connect />
    </Page>
  );
}
