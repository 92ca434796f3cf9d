import { createHash } from 'node:crypto';
import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, readdir, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { messageOf } from '@trimtab/events';

export const DEFAULT_MODEL = 'Xenova/all-MiniLM-L6-v2';

export interface ModelSource {
  /** A repository on the hub, as `owner/name`. */
  readonly model: string;
  readonly cache: string;
  readonly hubUrl: string;
}

const FILES = {
  tokenizer: 'tokenizer.json',
  tokenizerConfig: 'tokenizer_config.json',
  weights: 'onnx/model_quantized.onnx',
};

/** Vectors are compared by their model's name, so the default's weights must be the same everywhere. */
const DEFAULT_WEIGHTS_SHA256 = 'afdb6f1a0e45b715d0bb9b11772f032c399babd23bfc31fed1c170afc848bdb1';
const STALL_MS = 15_000;
const ABANDONED_MS = 10 * STALL_MS;
const MAX_FILE_BYTES = 2 ** 31;

async function removeAbandoned(path: string): Promise<void> {
  for (const name of await readdir(dirname(path))) {
    if (!name.startsWith(`${basename(path)}.partial-`)) continue;
    const partial = join(dirname(path), name);
    const modifiedMs = (await stat(partial).catch(() => undefined))?.mtimeMs ?? 0;
    if (Date.now() - modifiedMs > ABANDONED_MS) await rm(partial, { force: true });
  }
}

/** The file appears whole or not at all, so several processes may share a cache. */
async function download(url: string, path: string, sha256: string | undefined): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await removeAbandoned(path);
  const partial = `${path}.partial-${process.pid}`;
  const stalled = new AbortController();
  const timer = setTimeout(() => stalled.abort(new Error(`nothing came for ${STALL_MS / 1000} s`)), STALL_MS);
  try {
    const { ok, status, body, headers } = await fetch(url, { signal: stalled.signal });
    if (!ok || !body) throw new Error(`the answer was ${status}`);
    if (headers.get('content-type')?.includes('html')) throw new Error('the answer was a web page');
    const digest = createHash('sha256');
    async function* watched() {
      let bytes = 0;
      for await (const chunk of body ?? []) {
        timer.refresh();
        bytes += chunk.length;
        if (bytes > MAX_FILE_BYTES) throw new Error(`it is over ${MAX_FILE_BYTES} bytes`);
        digest.update(chunk);
        yield chunk;
      }
    }
    await pipeline(watched, createWriteStream(partial, { flush: true }));
    if (sha256 && digest.digest('hex') !== sha256) throw new Error('its checksum is wrong');
    await rename(partial, path);
  } finally {
    clearTimeout(timer);
    await rm(partial, { force: true });
  }
}

/** The paths of a model's files, which are downloaded if the cache lacks them. */
export async function modelFiles({ model, cache, hubUrl }: ModelSource): Promise<typeof FILES> {
  const paths = { ...FILES };
  for (const name of Object.keys(FILES) as (keyof typeof FILES)[]) {
    paths[name] = join(cache, model, FILES[name]);
    if (existsSync(paths[name])) continue;
    const url = `${hubUrl.replace(/\/$/, '')}/${model}/resolve/main/${FILES[name]}`;
    const sha256 = model === DEFAULT_MODEL && name === 'weights' ? DEFAULT_WEIGHTS_SHA256 : undefined;
    await download(url, paths[name], sha256).catch((error) => {
      throw new Error(
        `downloading ${FILES[name]} from ${new URL(url).host} failed: ${messageOf(error.cause ?? error)}`,
      );
    });
  }
  return paths;
}
