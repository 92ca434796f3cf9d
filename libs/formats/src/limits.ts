/** What a reader or writer holds at once. Lengths are in UTF-16 code units. */
export const FILE_LIMITS = {
  /** One line, one item of a top-level list, or one whole document. A longer one is skipped. */
  recordLength: 128 * 1024 * 1024,
  /** The format must show itself within this many records, and this much text. */
  recordsToRecognise: 1000,
  lengthToRecognise: 32 * 1024 * 1024,
  /** Calls of one session that wait for their results. Beyond it, the oldest counts as unanswered. */
  openCalls: 1000,
  /** Events that wait for the first prompt of a session, or for the end of one model reply. */
  heldEvents: 1000,
  /** Sessions of one file that may be under way at once. */
  openSessions: 10_000,
  /** How far back a repeated id, or the parent of a span, is looked for. */
  rememberedIds: 50_000,
  /** A file changed more lately than this is taken to be still growing. */
  growingMs: 10 * 60 * 1000,
  /** Ids that an import asks a server about at once. */
  idsPerLookup: 5000,
  sessionsPerLookup: 1000,
  /** Events, and their text, that an import holds to compare runs with the stored sessions that have their ids. */
  comparedEvents: 20_000,
  comparedLength: 32 * 1024 * 1024,
  /** Events of one stored session, or of one answer, that an import is told of. */
  outlinedEvents: 200_000,
  /** Calls whose holders an import asks a server about at once. */
  callsPerLookup: 1000,
  /** Spans of a file that are ordered and grouped into sessions together. */
  spansLength: 8 * 1024 * 1024,
  /** The same for an export of Langfuse or LangSmith, counting only the text that is kept of its rows. */
  exportLength: 64 * 1024 * 1024,
  /** Content of log records that waits for its spans, and as much again for that of tool calls. */
  loggedLength: 16 * 1024 * 1024,
  /** Text held to be written as ATIF, which cannot be written until a session is whole. */
  atifLength: 64 * 1024 * 1024,
  /** Events on an exported page, the text of each, and the whole page. */
  pageEvents: 100_000,
  pageTextLength: 20_000,
  pageLength: 32 * 1024 * 1024,
  /** Once a page is this long, each text is cut to this, so that more of a long run fits. */
  pageLengthInFull: 12 * 1024 * 1024,
  pageShortTextLength: 400,
  /** The last events of a run, which a full page still shows. */
  pageLastEvents: 60,
} as const;
