import { Check, ChevronsUpDown } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { useLocation } from 'react-router';
import { switchKey } from '../api/cache.ts';
import { queryString } from '../api/client.ts';
import { useProjects } from '../api/projects.ts';
import { Redirect } from '../ui/link.tsx';
import { Page } from '../ui/page.tsx';
import { useSettings } from '../ui/url.ts';
import './project.css';

/** The same section of another project. What one session or workflow is called means nothing there. */
function useUrlIn() {
  const [, section = ''] = useLocation().pathname.split('/');
  return (project: string) =>
    `/${section === 'trajectories' ? 'search' : section}${queryString({ project })}`;
}

export function ProjectMenu() {
  const { data, refetch } = useProjects();
  const name = useSettings().setting('project') || data?.current;
  const urlIn = useUrlIn();
  const menu = useRef<HTMLDetailsElement>(null);
  if (!data || !name) return null;
  const label = (
    <>
      <span className="project-word">Project</span> <span className="one-line">{name}</span>
    </>
  );
  if (data.key_roles)
    return (
      <span className="project" title="A key reaches one project">
        {label}
      </span>
    );
  const close = () => menu.current?.removeAttribute('open');
  return (
    <details
      className="menu project-menu"
      ref={menu}
      onToggle={({ currentTarget }) => currentTarget.open && refetch()}
      onBlur={({ currentTarget, relatedTarget }) =>
        relatedTarget && !currentTarget.contains(relatedTarget) && close()
      }
      onKeyDown={({ key, currentTarget }) => {
        if (key !== 'Escape') return;
        close();
        currentTarget.querySelector('summary')?.focus();
      }}
    >
      <summary className="bar-button project">
        {label} <ChevronsUpDown />
      </summary>
      <div>
        {/* Plain links: a page load leaves nothing of one project in the views of another. */}
        {[...new Set([...data.projects, data.current, name])].sort().map((project) => (
          <a key={project} href={urlIn(project)} aria-current={project === name || undefined}>
            <span className="one-line">{project}</span>
            {project === name && <Check />}
          </a>
        ))}
      </div>
    </details>
  );
}

/** With a key, puts its project in the URL, so that a link never shows someone the runs of another. */
export function InProject({ children }: { children: ReactNode }) {
  const { data } = useProjects();
  const { pathname, search, hash } = useLocation();
  const named = useSettings().setting('project');
  const urlIn = useUrlIn();
  const own = data?.key_roles ? data.current : undefined;
  if (own && named && own !== named) {
    return (
      <Page
        title="This link is for another project"
        lead={`It is for “${named}”, and your key is for “${own}”.`}
      >
        <div className="cluster">
          <button type="button" className="button primary" onClick={() => switchKey('')}>
            Use another key
          </button>
          <a className="button" href={urlIn(own)}>
            Go to your own project
          </a>
        </div>
      </Page>
    );
  }
  // `/` is about to move on by itself.
  const lacksProject = own && !named && pathname !== '/';
  const params = new URLSearchParams(search);
  params.set('project', own ?? '');
  return (
    <>
      {lacksProject && <Redirect to={`${pathname}?${params}${hash}`} />}
      {children}
    </>
  );
}
