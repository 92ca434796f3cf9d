import { atif } from './atif.ts';
import { CHAT_FORMATS, miniSweAgent } from './chat/index.ts';
import { claudeCode, claudeStream } from './claude-code/index.ts';
import { codexExec } from './codex/exec.ts';
import { codex } from './codex/index.ts';
import { copilot } from './copilot/index.ts';
import { events } from './events.ts';
import type { Format } from './format.ts';
import { gemini } from './gemini/index.ts';
import { jsonlLog } from './jsonl-log.ts';
import { opencode } from './opencode/index.ts';
import { openHands } from './openhands/index.ts';
import { otlp } from './otlp.ts';
import { langfuse } from './platforms/langfuse.ts';
import { langSmith } from './platforms/langsmith.ts';
import { qwen } from './qwen/index.ts';
import { stepsLog } from './steps-log.ts';
import { sweAgent } from './swe-agent.ts';

/** Chat comes last, since several of the others hold chat messages. */
export const FORMATS: readonly Format[] = [
  events,
  jsonlLog,
  stepsLog,
  atif,
  langfuse,
  langSmith,
  // Before Claude Code, whose records have the same frame.
  qwen,
  claudeCode,
  claudeStream,
  codex,
  codexExec,
  gemini,
  copilot,
  opencode,
  sweAgent,
  miniSweAgent,
  openHands,
  otlp,
  ...CHAT_FORMATS,
];
