import type { Format } from '../format.ts';
import { SessionsReader } from './sessions.ts';
import { isStreamLine, StreamReader } from './stream.ts';

export const claudeCode: Format = {
  name: 'claude-code',
  title: 'Claude Code sessions',
  hasHook: true,
  copiesHistory: true,
  recognises: (value) =>
    typeof value.type === 'string' &&
    (typeof value.sessionId === 'string' || 'leafUuid' in value || value.type === 'file-history-snapshot'),
  open: (output) => new SessionsReader(output),
};

export const claudeStream: Format = {
  name: 'claude-code-stream',
  title: 'the JSON output of claude -p',
  hasHook: true,
  copiesHistory: true,
  recognises: isStreamLine,
  open: (output) => new StreamReader(output),
};
