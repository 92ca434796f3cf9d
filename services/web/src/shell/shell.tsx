import { LogOut } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { Outlet, ScrollRestoration, useLocation } from 'react-router';
import { switchKey, useKeyNeeded } from '../api/cache.ts';
import { apiKey } from '../api/client.ts';
import { type Connection, useLiveUpdates } from '../api/stream.ts';
import { Link } from '../ui/link.tsx';
import { Importer } from './importer.tsx';
import { KeyForm } from './key-form.tsx';
import { Logo } from './logo.tsx';
import { InProject, ProjectMenu } from './project.tsx';
import { ThemeButton } from './theme-button.tsx';
import './shell.css';

const SECTIONS = [
  { to: '/overview', label: 'Overview', paths: /^\/overview/ },
  { to: '/sessions', label: 'Sessions', paths: /^\/sessions/ },
  { to: '/errors', label: 'Errors', paths: /^\/errors/ },
  { to: '/workflows', label: 'Workflows', paths: /^\/workflows/ },
  { to: '/search', label: 'Search', paths: /^\/(search|trajectories)/ },
  { to: '/compare', label: 'Compare', paths: /^\/compare/ },
  { to: '/report', label: 'Report', paths: /^\/report/ },
  { to: '/connect', label: 'Connect', paths: /^\/connect/ },
];

const CONNECTION_WORDS: Readonly<Record<Connection, string>> = {
  connecting: 'Connecting',
  live: 'Connected',
  lost: 'Reconnecting',
};

function Navigation() {
  const { pathname } = useLocation();
  return (
    <nav aria-label="Sections">
      {SECTIONS.map(({ to, label, paths }) => (
        <Link key={to} to={to} aria-current={paths.test(pathname) ? 'page' : undefined}>
          {label}
        </Link>
      ))}
    </nav>
  );
}

function Tools() {
  const connection = useLiveUpdates();
  return (
    <>
      <span className="connection" data-connection={connection} role="status">
        <span className="pulse" />
        <span>{CONNECTION_WORDS[connection]}</span>
      </span>
      <Importer />
      {apiKey.useValue() && (
        <button
          type="button"
          className="bar-button"
          aria-label="Forget the key"
          title="Forget the key"
          onClick={() => switchKey('')}
        >
          <LogOut />
        </button>
      )}
    </>
  );
}

/** A link inside the app loads no page, so the focus must be moved to the new view by hand. */
function Main({ children }: { children: ReactNode }) {
  const main = useRef<HTMLElement>(null);
  const { pathname } = useLocation();
  const shown = useRef(pathname);
  useEffect(() => {
    if (shown.current !== pathname && !main.current?.contains(document.activeElement))
      main.current?.focus({ preventScroll: true });
    shown.current = pathname;
  }, [pathname]);
  return (
    <main id="main" ref={main} tabIndex={-1}>
      {children}
    </main>
  );
}

export function Shell() {
  const keyNeeded = useKeyNeeded();
  return (
    <>
      <header className="top-bar">
        <a className="skip-link button" href="#main">
          Skip to the content
        </a>
        <Link to="/overview">
          <Logo />
        </Link>
        {!keyNeeded && <ProjectMenu />}
        {!keyNeeded && <Navigation />}
        <div className="bar-tools">
          {!keyNeeded && <Tools />}
          <ThemeButton />
        </div>
      </header>
      <Main>
        {keyNeeded ? (
          <KeyForm />
        ) : (
          <InProject>
            <Outlet />
          </InProject>
        )}
      </Main>
      <ScrollRestoration />
    </>
  );
}
