import { z } from 'zod';

const OPENAI_URL = 'https://api.openai.com/v1';

const httpUrl = z
  .url({ protocol: /^https?$/, error: 'must be an http:// or https:// URL' })
  .refine((url) => !/^\w+:\/\/[^/]*@/.test(url), 'must not hold a user or password');
const share = z.number().min(0).max(1).default(0);

const endpoint = {
  url: httpUrl.optional(),
  model: z.string().min(1).max(256).optional(),
  api_key: z
    .string()
    .trim()
    .regex(/^[!-~]+$/, 'must be ASCII without spaces')
    .optional(),
  timeout_seconds: z.number().positive().max(600).default(60),
};

export interface EndpointSettings {
  readonly url?: string | undefined;
  readonly model?: string | undefined;
  readonly api_key?: string | undefined;
  readonly timeout_seconds: number;
}

/** An endpoint is used only when it is named in full, so that no run is sent to one by accident. */
function checkEndpoint({ url, model, api_key }: EndpointSettings, context: z.RefinementCtx): void {
  if (!model) context.addIssue({ code: 'custom', path: ['model'], message: 'must name the model to use' });
  if (!url && !api_key) context.addIssue('needs a url, or an api_key for OpenAI');
}

export function endpointOf({ url = OPENAI_URL, model = '', api_key, timeout_seconds }: EndpointSettings) {
  return { url, model, apiKey: api_key, timeoutMs: Math.ceil(timeout_seconds * 1000) };
}

export const memorySections = {
  capture: z
    .strictObject({
      enabled: z.boolean().optional(),
      idle_seconds: z.number().positive().max(31_536_000).default(1800),
    })
    .prefault({}),

  processing: z
    .strictObject({
      ...endpoint,
      background: z.boolean().default(true),
      context_tokens: z.int().min(1024).max(200_000).optional(),
    })
    .superRefine((settings, context) => {
      if (settings.url || settings.model || settings.api_key) checkEndpoint(settings, context);
    })
    .prefault({}),

  embeddings: z
    .strictObject({
      ...endpoint,
      provider: z.enum(['local', 'openai', 'none']).optional(),
      cache: z.string().min(1).optional(),
      hub_url: httpUrl.default('https://huggingface.co'),
    })
    .superRefine((settings, context) => {
      if (providerOf(settings) === 'openai') checkEndpoint(settings, context);
      if (providerOf(settings) === 'local' && !/^\w[\w.-]*\/\w[\w.-]*$/.test(settings.model ?? 'a/b'))
        context.addIssue({
          code: 'custom',
          path: ['model'],
          message: 'must be a Hugging Face name, as owner/model',
        });
    })
    .prefault({}),

  lessons: z
    .strictObject({
      enabled: z.boolean().default(true),
      min_tasks: z.int().min(1).max(100).default(2),
      scope: z.enum(['project', 'agent']).default('project'),
    })
    .prefault({}),

  holdout: z.strictObject({ examples: share, feedback: share, lessons: share }).prefault({}),
};

export function providerOf({ provider, url, api_key }: EndpointSettings & { provider?: string | undefined }) {
  return provider ?? (url || api_key ? 'openai' : 'local');
}

/** Trimtab's own setting, or else the variable that the trajectory store's specification names. */
export function isCaptureOn(enabled: boolean | undefined, env: NodeJS.ProcessEnv = process.env): boolean {
  return enabled ?? !/^(false|0|no|off)$/i.test(env.ENABLE_TRAJECTORY_CAPTURE?.trim() ?? '');
}
