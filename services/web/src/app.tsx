import { createBrowserRouter, useLocation, useRouteError } from 'react-router';
import { CompareView } from './compare/compare-view.tsx';
import { ConnectView } from './connect/connect-view.tsx';
import { ErrorsView } from './errors/errors-view.tsx';
import { SessionsView } from './live/sessions-view.tsx';
import { OverviewView } from './overview/overview-view.tsx';
import { ReportView } from './report/report-view.tsx';
import { SearchView } from './search/search-view.tsx';
import { TrajectoryView } from './search/trajectory-view.tsx';
import { SessionView } from './session/session-view.tsx';
import { Shell } from './shell/shell.tsx';
import { Link, Redirect } from './ui/link.tsx';
import { Page } from './ui/page.tsx';
import { WorkflowView } from './workflows/workflow-view.tsx';
import { WorkflowsView } from './workflows/workflows-view.tsx';

function Problem({ title, cause }: { title: string; cause?: string }) {
  return (
    <Page title={title} lead={cause}>
      <Link to="/">Go to the overview</Link>
    </Page>
  );
}

function Crashed() {
  return <Problem title="This view could not be shown" cause={String(useRouteError())} />;
}

/** With a filter of the list, `/` stands for the list. */
function Home() {
  const { search } = useLocation();
  return <Redirect to={(/[?&](agent|status|severity)=/.test(search) ? '/sessions' : '/overview') + search} />;
}

// The api serves the page at each of these paths: see services/api/src/routes/web.ts.
export const router = createBrowserRouter([
  {
    Component: Shell,
    children: [
      {
        ErrorBoundary: Crashed,
        children: [
          { path: '/', Component: Home },
          { path: '/overview', Component: OverviewView },
          { path: '/errors', Component: ErrorsView },
          { path: '/sessions', Component: SessionsView },
          { path: '/sessions/*', Component: SessionView },
          { path: '/workflows', Component: WorkflowsView },
          { path: '/workflows/*', Component: WorkflowView },
          { path: '/search', Component: SearchView },
          { path: '/trajectories/*', Component: TrajectoryView },
          { path: '/compare', Component: CompareView },
          { path: '/report', Component: ReportView },
          { path: '/connect', Component: ConnectView },
          {
            path: '*',
            element: (
              <Problem title="There is no such page" cause="The address may be mistyped, or cut short." />
            ),
          },
        ],
      },
    ],
  },
]);
