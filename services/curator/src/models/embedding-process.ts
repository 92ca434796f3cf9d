// The local model's own process: its memory goes back when it ends, and its work holds up no request.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { constants, setPriority } from 'node:os';
import { Tokenizer } from '@huggingface/tokenizers';
import { messageOf } from '@trimtab/events';
import { type ModelSource, modelFiles } from './model-files.ts';

type Runtime = typeof import('onnxruntime-common');

export type Answer = { readonly vector: number[] } | { readonly error: string };

/** What all-MiniLM-L6-v2 was made for. */
const MAX_TOKENS = 256;
const MAX_TEXT_LENGTH = 16 * MAX_TOKENS;

async function load(source: ModelSource): Promise<(text: string) => Promise<number[]>> {
  // The runtime is held at 1.17.0, the last release that runs no download when it is installed.
  // It loads first, so that nothing is downloaded on a platform that cannot run it.
  const { InferenceSession, Tensor }: Runtime = createRequire(import.meta.url)('onnxruntime-node');
  const files = await modelFiles(source);
  const readJson = async (path: string) => JSON.parse(await readFile(path, 'utf8'));
  const tokenizer = new Tokenizer(await readJson(files.tokenizer), await readJson(files.tokenizerConfig));
  const session = await InferenceSession.create(files.weights, { intraOpNumThreads: 1, logSeverityLevel: 3 });

  // One text at a time: a quantised model's result depends on what else is in the batch.
  return async function embed(text) {
    const all: number[] = tokenizer.encode(text.slice(0, MAX_TEXT_LENGTH)).ids;
    // The last token closes the text, so it stays.
    const ids = all.toSpliced(MAX_TOKENS - 1, Math.max(0, all.length - MAX_TOKENS));
    const inputs: Record<string, number[]> = { input_ids: ids, attention_mask: ids.map(() => 1) };
    const feeds = session.inputNames.map((name) => {
      const values = BigInt64Array.from(inputs[name] ?? ids.map(() => 0), BigInt);
      return [name, new Tensor('int64', values, [1, ids.length])];
    });
    const { last_hidden_state: states } = await session.run(Object.fromEntries(feeds));
    if (!states) throw new Error('it has no output named last_hidden_state');
    const sums = new Float64Array(states.data.length / ids.length);
    (states.data as Float32Array).forEach((value, at) => {
      (sums[at % sums.length] as number) += value;
    });
    const norm = Math.hypot(...sums) || 1;
    return Array.from(sums, (sum) => Math.fround(sum / norm));
  };
}

// Live agents come first.
setPriority(constants.priority.PRIORITY_LOW);

const loading = load(JSON.parse(process.argv[2] ?? '{}'));
loading.catch(() => {});

process.on('message', async (text: string) => {
  const answer: Answer = await loading
    .then(async (embed) => ({ vector: await embed(text) }))
    .catch((error) => ({ error: messageOf(error) }));
  process.send?.(answer);
});
// Also when the parent is killed in the middle of a download.
process.on('disconnect', () => process.exit(0));
// A terminal sends Ctrl-C to the whole group, and the parent may still be draining.
process.on('SIGINT', () => {});
