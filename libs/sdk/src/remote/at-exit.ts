export interface ExitHandler {
  /** The process has nothing else to do. */
  flushBeforeExit(): void;
  /** The process is ending now. */
  abandon(): void;
}

const handlers = new Set<ExitHandler>();
let listening = false;

/** One pair of listeners serves every client, and holds only those that have events waiting. */
export function addExitHandler(handler: ExitHandler): void {
  handlers.add(handler);
  if (listening) return;
  listening = true;
  process.on('beforeExit', () => {
    for (const each of handlers) each.flushBeforeExit();
  });
  process.on('exit', () => {
    for (const each of handlers) each.abandon();
  });
}

export function removeExitHandler(handler: ExitHandler): void {
  handlers.delete(handler);
}
