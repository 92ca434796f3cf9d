import { at } from './samples.ts';

// Builders for Claude Code's session file and for what `claude -p` prints.

export const use = (id, name, input) => ({ type: 'tool_use', id, name, input });
export const words = (text) => ({ type: 'text', text });
export const output = (tool_use_id, content, is_error = false) => [
  { type: 'tool_result', tool_use_id, content, is_error },
];

/** `n` numbers the line, and gives its uuid and its time. */
export const userLine = (n, content, more = {}) => ({
  type: 'user',
  sessionId: 's',
  uuid: `u${n}`,
  timestamp: at(n),
  message: { role: 'user', content },
  ...more,
});

export const replyLine = (n, block, usage = {}, more = {}) => ({
  ...userLine(n, undefined, more),
  type: 'assistant',
  requestId: `req_0123456789abcdef${n}`,
  message: {
    id: `msg_0123456789abcdef${n}`,
    model: 'claude-sonnet-4-6',
    content: [block],
    stop_reason: block.type === 'text' ? 'end_turn' : 'tool_use',
    usage: { input_tokens: 100, output_tokens: 10, ...usage },
  },
});

export const queuedLine = (n, prompt, fields = {}) => ({
  type: 'attachment',
  sessionId: 's',
  uuid: `u${n}`,
  timestamp: at(n),
  attachment: { type: 'queued_command', commandMode: 'prompt', prompt, ...fields },
});

/** A line of the session file as the stream has it: before its output tokens and its stop reason are known. */
export function streamed({ type, uuid, timestamp, message, requestId }, more = {}) {
  const { stop_reason: _, usage, ...rest } = message;
  const early = usage ? { ...rest, usage: { ...usage, output_tokens: 1 } } : rest;
  return {
    type,
    session_id: 's',
    uuid,
    timestamp,
    message: early,
    request_id: requestId,
    parent_tool_use_id: null,
    ...more,
  };
}

export const spent = (inputTokens, outputTokens, costUSD = undefined) => ({
  inputTokens,
  outputTokens,
  costUSD,
});

export const resultLine = (input_tokens, output_tokens, modelUsage, more = {}) => ({
  type: 'result',
  subtype: 'success',
  session_id: 's',
  uuid: 'result',
  result: 'Done',
  usage: { input_tokens, output_tokens },
  modelUsage,
  ...more,
});

const child = { parent_tool_use_id: 'b', agent_id: 'k' };

export const claudeStream = [
  { type: 'system', subtype: 'init', session_id: 's', model: 'claude-sonnet-4-6' },
  streamed(userLine(1, 'Fix it'), { isReplay: true }),
  streamed(replyLine(2, use('a', 'Bash', { command: 'make' }))),
  { type: 'tool_progress', session_id: 's', tool_use_id: 'a' },
  streamed(userLine(3, output('a', 'Exit code 2', true))),
  streamed(replyLine(4, use('b', 'Agent', { prompt: 'Look' }))),
  streamed(userLine(5, [words('Look')]), child),
  streamed(replyLine(6, use('c', 'Read', { file: 'a' })), child),
  streamed(userLine(7, output('c', 'A')), child),
  streamed(userLine(8, output('b', 'Seen')), { tool_use_result: { agentId: 'k' } }),
  streamed(replyLine(9, words('Done'))),
  resultLine(300, 30, { 'claude-sonnet-4-6[1m]': spent(500, 50), 'claude-haiku-4-5': spent(70, 7, 0.25) }),
];

const history = [
  userLine(1, 'Add a route'),
  replyLine(2, use('toolu_a', 'Read', {})),
  userLine(3, output('toolu_a', 'app = App()')),
  replyLine(4, words('Added')),
];
const inSession = (sessionId, lines) => lines.map((line) => ({ ...line, sessionId }));

/** A session, and a fork of it that goes on for a turn. */
export const FORKED = {
  original: inSession('original', history),
  fork: inSession('fork', [...history, userLine(5, 'And another'), replyLine(6, words('Added too'))]),
};

/** Files that release 0.1.0 read otherwise. */
export const BEFORE_CHANGES = {
  session: [
    userLine(1, [words('<ide_opened_file>a.py</ide_opened_file>'), words('Round it')], { promptId: 'p' }),
    replyLine(2, use('a', 'Bash', {}), {
      speed: 'fast',
      iterations: [{ type: 'advisor_message', input_tokens: 9 }],
    }),
    userLine(3, output('a', [{ type: 'image', source: { data: 'AAAA' } }]), { promptId: 'p' }),
    queuedLine(4, 'And this'),
    replyLine(5, words('Done')),
  ],
  gemini: [
    {
      session_id: 'g',
      messages: [{ role: 'user', content: 'Hello' }],
      response: {
        choices: [{ message: { content: 'Hi' } }],
        usage: {
          prompt_tokens: 10,
          completion_tokens: 5,
          total_tokens: 115,
          prompt_tokens_details: { cache_write_tokens: 2 },
        },
      },
    },
  ],
};
