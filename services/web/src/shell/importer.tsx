import { useMutation } from '@tanstack/react-query';
import { Upload } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { type ImportOutcome, importFile, whenStored } from '../api/import.ts';
import { plural } from '../ui/format.ts';
import { useNavigate } from '../ui/link.tsx';
import { Toast } from '../ui/toast.tsx';
import { sessionUrl } from '../ui/url.ts';

const MAX_SKIPS_SHOWN = 3;

const listed = (notes: readonly { line?: number; reason: string }[]) =>
  notes
    .slice(0, MAX_SKIPS_SHOWN)
    .map(({ line, reason }) => (line ? `line ${line}: ` : '') + reason)
    .join('; ');

function keptSessions(imported: ImportOutcome['imported']): string[] {
  const erased = new Set(imported?.erased_sessions);
  return imported?.sessions.filter((id) => !erased.has(id)) ?? [];
}

function wordsFor({ imported, problem }: ImportOutcome): string {
  if (!imported) return `Not imported. ${problem}`;
  const { new_events, existing_events, erased_events, erased_sessions, renamed_sessions } = imported;
  const { skipped, skips, warnings } = imported;
  const words = [
    `Imported ${plural(new_events + existing_events, 'event')} in ${plural(keptSessions(imported).length, 'session')}.`,
    `${new_events.toLocaleString()} new, ${existing_events.toLocaleString()} already there.`,
  ];
  if (erased_events)
    words.push(
      `Left out ${plural(erased_events, 'event')} of ${plural(erased_sessions.length, 'erased session')}.`,
    );
  if (renamed_sessions.length > 0)
    words.push(`Kept ${plural(renamed_sessions.length, 'run')} apart from another with the same id.`);
  if (skipped) words.push(`Skipped ${plural(skipped, 'record')} (${listed(skips)}).`);
  if (warnings.length > 0) words.push(`Warning: ${listed(warnings)}.`);
  return words.join(' ');
}

/** Hands over files dropped anywhere on the page, and says whether some are being held over it. */
function useDrop(onDrop: (files: File[]) => void): boolean {
  const [held, setHeld] = useState(false);
  useEffect(() => {
    const abort = new AbortController();
    let depth = 0;
    for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const) {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        // Each element that is crossed fires its own enter and leave.
        depth = Math.max(0, depth + { dragenter: 1, dragover: 0, dragleave: -1, drop: -depth }[type]);
        setHeld(depth > 0);
        if (type === 'drop') onDrop([...event.dataTransfer.files]);
      };
      addEventListener(type, listener, { signal: abort.signal });
    }
    return () => abort.abort();
  }, [onDrop]);
  return held;
}

export function Importer() {
  const navigate = useNavigate();
  const picker = useRef<HTMLInputElement>(null);
  const { mutate, data, variables, isPending, reset } = useMutation({
    async mutationFn(files: File[]) {
      const outcomes: ImportOutcome[] = [];
      for (const file of files) outcomes.push(await importFile(file));
      const [first] = outcomes.flatMap(({ imported }) => keptSessions(imported));
      if (first) await whenStored(first).then(() => navigate(sessionUrl(first)));
      return outcomes;
    },
  });
  const held = useDrop(mutate);
  return (
    <>
      <button type="button" className="bar-button" onClick={() => picker.current?.click()}>
        <Upload /> Import
      </button>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          if (target.files?.length) mutate([...target.files]);
          target.value = '';
        }}
      />
      {held && (
        <div className="drop-target">
          <strong>Drop to import and open</strong>
          <span>A trajectory file in any format that Trimtab reads</span>
        </div>
      )}
      {isPending && <Toast onClose={reset}>Importing {plural(variables.length, 'file')}…</Toast>}
      {data && (
        <Toast onClose={reset}>
          <ul>
            {data.map((outcome, index) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: two files may share a name
              <li key={index}>
                <strong>{outcome.name}</strong>
                <p>{wordsFor(outcome)}</p>
              </li>
            ))}
          </ul>
        </Toast>
      )}
    </>
  );
}
