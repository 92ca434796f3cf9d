import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { useRef } from 'react';
import { request } from '../api/client.ts';
import { sessionPath } from '../api/sessions.ts';
import { Toast } from '../ui/toast.tsx';

const FORMATS = [
  ['html', 'Page', 'One HTML file, to share'],
  ['events', 'Events', "Trimtab's own JSON Lines"],
  ['atif', 'ATIF', 'The agent trajectory interchange format'],
  ['jsonl-log', 'JSONL log', 'As TrajectoryLogger writes it'],
] as const;

const KEEP_URL_MS = 60_000;

/** Through fetch, since a plain link could not carry the key. */
async function download(id: string, format: string): Promise<void> {
  const response = await request(`${sessionPath(id)}/export`, { query: { format } });
  const link = document.createElement('a');
  link.download = /filename="(.+)"/.exec(response.headers.get('content-disposition') ?? '')?.[1] ?? 'session';
  link.href = URL.createObjectURL(new Blob([await response.blob()], { type: 'application/octet-stream' }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_URL_MS);
}

export function ExportMenu({ id }: { id: string }) {
  const menu = useRef<HTMLDetailsElement>(null);
  const saving = useMutation({ mutationFn: (format: string) => download(id, format) });
  function close() {
    menu.current?.removeAttribute('open');
    menu.current?.querySelector('summary')?.focus();
  }
  return (
    <>
      <details
        className="menu"
        ref={menu}
        onKeyDown={({ key }) => key === 'Escape' && close()}
        onBlur={({ currentTarget, relatedTarget }) => {
          if (!currentTarget.contains(relatedTarget)) currentTarget.open = false;
        }}
      >
        <summary className="button">
          <Download /> {saving.isPending ? 'Exporting…' : 'Export'}
        </summary>
        <div>
          {FORMATS.map(([format, name, note]) => (
            <button
              key={format}
              type="button"
              // Safari focuses a button only when it has this, and the menu would close under the click.
              tabIndex={0}
              onClick={() => {
                close();
                saving.mutate(format);
              }}
            >
              <strong>{name}</strong>
              <span className="panel-note">{note}</span>
            </button>
          ))}
        </div>
      </details>
      {saving.error && <Toast onClose={saving.reset}>The export failed. {saving.error.message}</Toast>}
    </>
  );
}
