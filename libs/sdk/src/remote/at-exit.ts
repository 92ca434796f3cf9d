export interface Unfinished {
  /** The process has nothing else to do. */
  lastTry(): void;
  /** The process is ending now. */
  abandon(): void;
}

const unfinished = new Set<Unfinished>();
let listening = false;

/** One pair of listeners serves every client, and holds only those that have events waiting. */
export function atExit(work: Unfinished): void {
  unfinished.add(work);
  if (listening) return;
  listening = true;
  process.on('beforeExit', () => {
    for (const each of unfinished) each.lastTry();
  });
  process.on('exit', () => {
    for (const each of unfinished) each.abandon();
  });
}

export function finished(work: Unfinished): void {
  unfinished.delete(work);
}
