/** What a reader holds at once. Lengths are in UTF-16 code units. */
export const FILE_LIMITS = {
  /** One line, one item of a top-level list, or one whole document. A longer one is skipped. */
  recordLength: 128 * 1024 * 1024,
  /** The format must show itself within this many records, and this much text. */
  recordsToRecognise: 1000,
  lengthToRecognise: 32 * 1024 * 1024,
  /** Calls of one session that wait for their results. Beyond it, the oldest counts as unanswered. */
  openCalls: 1000,
} as const;
