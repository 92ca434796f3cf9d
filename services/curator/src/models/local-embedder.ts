import { type ChildProcess, fork } from 'node:child_process';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Embedder, ModelError } from '@trimtab/memory';
import type { Answer } from './embedding-process.ts';
import type { ModelSource } from './model-files.ts';

/** Beside this file, both in the source and in the bundle. */
const PROGRAM = fileURLToPath(new URL(`./embedding-process${extname(import.meta.url)}`, import.meta.url));
const IDLE_MS = 60_000;
/** After a failure, the model is not tried again for this long, so that searches fall back at once. */
const RETRY_MS = 30_000;

function start(source: ModelSource): ChildProcess {
  return fork(PROGRAM, [JSON.stringify(source)], {
    // The source needs a loader. The parent's own flags are left out, since one may be --inspect.
    execArgv: PROGRAM.endsWith('.ts') ? ['--import', 'tsx'] : [],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
}

/** Runs an ONNX model in a child process, which starts on first use and ends when it has been idle. */
export function createLocalEmbedder(source: ModelSource, idleMs = IDLE_MS): Embedder {
  const { model } = source;
  let child: ChildProcess | undefined;
  let idle: NodeJS.Timeout | undefined;
  let failure: { error: ModelError; untilMs: number } | undefined;
  let settle: ((answer: Answer) => void) | undefined;
  let last: Promise<unknown> = Promise.resolve();

  function end(): void {
    child?.removeAllListeners('exit').kill();
    child = undefined;
  }

  function running(): ChildProcess {
    if (child) return child;
    const lost = (error: string) => {
      end();
      settle?.({ error });
    };
    child = start(source)
      .on('message', (answer: Answer) => settle?.(answer))
      .on('error', (error) => lost(error.message))
      .on('exit', (code, signal) => lost(`its process ended with ${signal ?? `status ${code}`}`));
    child.unref();
    return child;
  }

  async function embedOne(text: string): Promise<number[]> {
    if (failure && failure.untilMs > performance.now()) throw failure.error;
    clearTimeout(idle);
    const answer = await new Promise<Answer>((resolve) => {
      settle = resolve;
      running().send(text);
      child?.channel?.ref();
    });
    child?.channel?.unref();
    idle = setTimeout(end, idleMs).unref();
    if ('vector' in answer) return answer.vector;
    end();
    const error = new ModelError(`${model} is not available (${answer.error})`, RETRY_MS);
    failure = { error, untilMs: performance.now() + RETRY_MS };
    throw error;
  }

  /** Texts take turns, so a query waits for one text of a batch and not for all of it. */
  function inTurn(text: string, signal: AbortSignal | undefined): Promise<number[]> {
    return new Promise((resolve, reject) => {
      const giveUp = () => reject(new ModelError(`${model} is still being downloaded or loaded`));
      if (signal?.aborted) return giveUp();
      signal?.addEventListener('abort', giveUp, { once: true });
      last = last
        .then(() => (signal?.aborted ? undefined : embedOne(text).then(resolve, reject)))
        .then(() => signal?.removeEventListener('abort', giveUp));
    });
  }

  return {
    model,
    async embed(texts, signal) {
      const vectors = [];
      for (const text of texts) vectors.push(await inTurn(text, signal));
      return vectors;
    },
  };
}
