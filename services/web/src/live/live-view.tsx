import { useSessions } from '../api/sessions.ts';
import { Connect } from '../connect/connect-view.tsx';
import { Page } from '../ui/page.tsx';
import { RunningNow } from './running-now.tsx';
import { SessionList } from './session-list.tsx';
import './live.css';

export function LiveView() {
  const { data } = useSessions({ limit: 1 });
  if (data?.length === 0) {
    return (
      <Page
        title="No agent has reported yet"
        lead="Its session appears here the moment that it sends an event."
      >
        <Connect />
      </Page>
    );
  }
  return (
    <Page title="Live" lead="What your agents are doing now, and how their last runs went.">
      <RunningNow />
      <SessionList />
    </Page>
  );
}
