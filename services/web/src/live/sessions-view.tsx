import { useSessions } from '../api/sessions.ts';
import { NothingYet } from '../connect/connect-view.tsx';
import { Page } from '../ui/page.tsx';
import { SessionList } from './session-list.tsx';
import './live.css';

export function SessionsView() {
  const { data } = useSessions({ limit: 1 });
  if (data?.length === 0) return <NothingYet />;
  return (
    <Page title="Sessions" lead="Every run, kept current as its events arrive.">
      <SessionList />
    </Page>
  );
}
