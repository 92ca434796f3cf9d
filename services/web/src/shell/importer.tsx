import { useMutation } from '@tanstack/react-query';
import { Upload } from 'lucide-react';
import { useCallback, useEffect, useRef, useState } from 'react';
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

interface Drop {
  readonly id: number;
  readonly name: string;
  /** Left out until it has been imported. */
  readonly outcome?: ImportOutcome;
}

/** Imports files one after another. Each stays listed until the list is closed, whatever is dropped after it. */
function useImports() {
  const navigate = useNavigate();
  const [drops, setDrops] = useState<readonly Drop[]>([]);
  const lastId = useRef(0);
  const { mutate } = useMutation({
    scope: { id: 'import' },
    async mutationFn(queued: readonly (Drop & { readonly file: File })[]) {
      let first: string | undefined;
      for (const { id, name, file } of queued) {
        const outcome = await importFile(file);
        first ??= keptSessions(outcome.imported)[0];
        // A result comes back even if the list was closed meanwhile.
        setDrops((all) =>
          [...all.filter((drop) => drop.id !== id), { id, name, outcome }].sort((a, b) => a.id - b.id),
        );
      }
      if (first === undefined) return;
      await whenStored(first);
      await navigate(sessionUrl(first));
    },
  });
  const add = useCallback(
    (files: File[]) => {
      const queued = files.map((file) => ({ id: ++lastId.current, name: file.name, file }));
      setDrops((all) => [...all, ...queued]);
      mutate(queued);
    },
    [mutate],
  );
  return { drops, add, close: () => setDrops([]) };
}

export function Importer() {
  const picker = useRef<HTMLInputElement>(null);
  const { drops, add, close } = useImports();
  const held = useDrop(add);
  return (
    <>
      <button type="button" className="bar-button" onClick={() => picker.current?.click()}>
        <Upload /> <span className="bar-word">Import</span>
      </button>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          if (target.files?.length) add([...target.files]);
          target.value = '';
        }}
      />
      {held && (
        <div className="drop-target">
          <strong>Drop to import and open</strong>
          <span>A trajectory file in any format that Trimtab reads</span>
        </div>
      )}
      {drops.length > 0 && (
        <Toast onClose={close}>
          <ul>
            {drops.map(({ id, name, outcome }) => (
              <li key={id}>
                <strong>{name}</strong>
                <p>{outcome ? wordsFor(outcome) : 'Importing…'}</p>
              </li>
            ))}
          </ul>
        </Toast>
      )}
    </>
  );
}
