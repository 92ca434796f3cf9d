import { type Report, useReport } from '../api/report.ts';
import { Choice } from '../ui/choice.tsx';
import { Page, Panel } from '../ui/page.tsx';
import { Empty, Loaded } from '../ui/states.tsx';
import { TextBlock } from '../ui/text.tsx';
import { useSettings } from '../ui/url.ts';
import { Cohorts } from './cohorts.tsx';
import { CommonErrors, FailingTools, Outcomes } from './patterns.tsx';
import './report.css';

const PERIODS = [
  ['1', '24 hours'],
  ['7', '7 days'],
  ['30', '30 days'],
  ['36500', 'All time'],
] as const;

const BY_CHANCE = 'Sessions were held out at random, so a clear difference is an effect.';

function NoHoldout() {
  return (
    <Panel title="Does feedback help?">
      <div className="panel-body stack">
        <p>
          No session of this period took part in a holdout, so the report cannot tell. To find out, keep
          feedback from a tenth of the sessions: add this to <code>trimtab.yaml</code>, and restart the
          server.
        </p>
        <TextBlock text={'holdout:\n  feedback: 0.1'} />
      </div>
      <p className="panel-foot">
        The settings <code>holdout.lessons</code> and <code>holdout.examples</code> do the same for those. A
        comparison needs at least 10 sessions on each side.
      </p>
    </Panel>
  );
}

function Findings({ report }: { report: Report }) {
  const { holdouts, patterns } = report;
  return (
    <>
      {!holdouts.feedback && <NoHoldout />}
      {holdouts.feedback && (
        <Cohorts title="Does feedback help?" comparison={holdouts.feedback} unit="session" note={BY_CHANCE} />
      )}
      {holdouts.lessons && (
        <Cohorts title="Do lessons help?" comparison={holdouts.lessons} unit="session" note={BY_CHANCE} />
      )}
      {holdouts.examples && (
        <Cohorts title="Do examples help?" comparison={holdouts.examples} unit="session" note={BY_CHANCE} />
      )}
      {report.total_turns > 0 ? (
        <Cohorts
          title="Turns with and without examples"
          comparison={report}
          unit="turn"
          note="Turns that found examples may be the easier ones, so only a holdout shows cause."
        />
      ) : (
        <Panel title="Turns with and without examples">
          <Empty title="No turn ended in this period">
            The cohorts count <code>turn_ended</code> events, split by whether examples were retrieved for
            them.
          </Empty>
        </Panel>
      )}
      <div className="pair">
        <CommonErrors rows={patterns.errors} />
        <FailingTools rows={report.tools} />
      </div>
      <div className="pair">
        <Outcomes by="Agent" rows={patterns.by_agent} />
        <Outcomes by="Tool" rows={patterns.by_tool} />
        <Outcomes by="Tag" rows={patterns.by_tag} />
      </div>
      {patterns.by_agent.length > 0 && (
        <p className="panel-note">
          Unless a run was graded, its outcome is judged from how it went, not by checking its work.
        </p>
      )}
    </>
  );
}

export function ReportView() {
  const { setting, change } = useSettings();
  const days = setting('days') || '7';
  return (
    <Page
      title="Report"
      lead="Whether feedback and examples help, and where runs go wrong."
      actions={
        <Choice label="Period" value={days} options={PERIODS} onChange={(value) => change({ days: value })} />
      }
    >
      <Loaded query={useReport(days)}>{(report) => <Findings report={report} />}</Loaded>
    </Page>
  );
}
