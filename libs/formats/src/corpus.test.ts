import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { read, totals, written } from '../test/samples.ts';

// Real files, against counts made in the plainest way that each allows and with none of the readers' code.

const CORPUS = join(import.meta.dirname, '../../../../shared/corpus');

function load(text) {
  try {
    return JSON.parse(text);
  } catch {
    return text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  }
}

/** Every object anywhere in a value. */
const all = (value) =>
  typeof value === 'object' && value ? [value, ...Object.values(value).flatMap(all)] : [];
const sum = (items, of) => items.reduce((total, item) => total + Number(of(item) ?? 0), 0);
const lastOfEach = (items, key) => [...new Map(items.map((item) => [key(item), item])).values()];
const tally = (calls, usages, prompt = 'prompt_tokens', completion = 'completion_tokens') => ({
  calls,
  prompt: sum(usages, (usage) => usage[prompt]),
  completion: sum(usages, (usage) => usage[completion]),
});

const COUNTS = {
  'format-rlm-code': (lines) =>
    tally(
      lines.filter((line) => line.event_type === 'iteration_output').length,
      lines,
      'tokens_in',
      'tokens_out',
    ),
  'format-atif'(file) {
    const steps = file.steps.filter((step) => !step.is_copied_context);
    const calls = sum(steps, (step) => step.tool_calls?.length);
    const counted = tally(
      calls,
      steps.map((step) => step.metrics ?? {}),
    );
    return counted.prompt
      ? counted
      : tally(calls, [file.final_metrics], 'total_prompt_tokens', 'total_completion_tokens');
  },
  'format-claude-code'(lines) {
    const replies = lines.filter((line) => line.type === 'assistant').map((line) => line.message);
    const usages = lastOfEach(replies, (reply) => reply.id).map(({ usage }) => ({
      ...usage,
      input: usage.input_tokens + usage.cache_read_input_tokens + usage.cache_creation_input_tokens,
    }));
    return tally(
      replies.flatMap((reply) => reply.content).filter((block) => block.type === 'tool_use').length,
      usages,
      'input',
      'output_tokens',
    );
  },
  'format-codex'(lines) {
    const items = lines.filter((line) => line.type === 'response_item').map((line) => line.payload);
    const finished = items.filter(
      (item) => item.type.endsWith('_output') || (item.type.endsWith('_call') && !item.call_id),
    );
    const total = all(lines).findLast((value) => value.total_token_usage?.total_tokens).total_token_usage;
    return tally(finished.length, [total], 'input_tokens', 'output_tokens');
  },
  'format-swe-agent': (file) =>
    file.trajectory
      ? tally(file.trajectory.length, [file.info.model_stats], 'tokens_sent', 'tokens_received')
      : tally(file.filter((message) => message.role === 'assistant').length, []),
  'format-openai-chat'(file) {
    const messages = file.expected_output?.messages ?? file.messages ?? file;
    return tally(messages.filter((message) => message.role === 'tool').length, [file.response?.usage ?? {}]);
  },
  'format-openhands'(file) {
    if (file[0].kind) {
      const total = file.findLast((event) => event.key === 'stats').value.usage_to_metrics.default;
      return tally(file.filter((event) => event.kind === 'ObservationEvent').length, [
        total.accumulated_token_usage,
      ]);
    }
    const actions = all(file).filter((event) => event.action && event.tool_call_metadata);
    const replies = lastOfEach(
      actions.map((action) => action.tool_call_metadata.model_response),
      (reply) => reply.id,
    );
    return tally(
      actions.length,
      replies.map((reply) => reply.usage),
    );
  },
  'format-otlp'(file) {
    const spans = all(file)
      .filter((value) => value.name && (value.spanId || value.span_id))
      .map(({ attributes = [] }) =>
        Array.isArray(attributes)
          ? Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]))
          : attributes,
      );
    const usages = spans.map((span) => ({
      prompt_tokens: span['gen_ai.usage.input_tokens'] ?? span['llm.token_count.prompt'],
      completion_tokens: span['gen_ai.usage.output_tokens'] ?? span['llm.token_count.completion'],
    }));
    // In these files, spans with equal counts are always one call seen by several layers.
    return tally(
      spans.filter((span) => span['gen_ai.tool.name'] ?? span['tool.name']).length,
      lastOfEach(usages, JSON.stringify),
    );
  },
};

describe.runIf(existsSync(CORPUS)).for(Object.keys(COUNTS))('%s', (folder) => {
  const names = existsSync(CORPUS) ? readdirSync(join(CORPUS, folder), { recursive: true }) : [];
  test.for(names.filter((name) => /\.(jsonl?|traj)$/.test(name)))('%s', async (name) => {
    const text = readFileSync(join(CORPUS, folder, name), 'utf8');
    const expected = COUNTS[folder](load(text));
    const { events, skips } = await read(text);
    expect(skips).toEqual([]);
    expect(totals(events)).toEqual(expected);
    for (const format of ['jsonl-log', 'atif'])
      expect(totals((await read(await written(events, format))).events)).toEqual(expected);
  });
});
