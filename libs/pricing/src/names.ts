/** A model's name and provider as the price list may know them, and what its rates are then multiplied by. */
export type Spelling = readonly [model: string, provider: string | undefined, surcharge?: number];

/** Models that run on the user's own machine have no list price, whatever they are called. */
const SELF_HOSTED = /^(ollama|vllm|hosted_vllm|lm_?studio|llama\.?cpp)/i;

/** Bedrock writes `[geography.]maker.model`, also at the end of an ARN or of a gateway's route. */
const BEDROCK =
  /(?:^|[/:])([a-z-]{2,8}\.)?((?:ai21|amazon|anthropic|cohere|deepseek|google|meta|minimax|mistral|moonshot(?:ai)?|nvidia|openai|qwen|writer|xai|zai)\.[\w.:-]+)$/i;

const GOVCLOUD_TIMES_GLOBAL = 1.2;

/** Vertex AI writes `model@version`, or a resource name such as `projects/p/locations/l/publishers/google/models/m`. */
const VERTEX = /(?:^|\/)publishers\/[\w-]+\/models\/|^claude[\w.-]*@/i;

/** Claude Code adds this to a model that has a long context window. */
const CONTEXT_SUFFIX = /\[\d+[km]\]$/i;

/** A name that shows its cloud is priced there, though a client may give the model's maker as the provider. */
function cloudSpellings(model: string, last: string): Spelling[] {
  if (VERTEX.test(model)) {
    const unversioned = last.replace(/@.*/, '');
    return [
      [last, 'google'],
      [last.replace('@', '-'), 'google'],
      [unversioned, 'google'],
    ];
  }
  const [, geography = '', name] = BEDROCK.exec(model) ?? [];
  if (!name) return [];
  if (geography === 'us-gov.')
    return [`global.${name}`, name].map((other) => [other, 'aws', GOVCLOUD_TIMES_GLOBAL]);
  // The list has one price for all the other geographies, and a version may be left off.
  return [geography + name, `us.${name}`, `us.${name}-v1:0`].map((other) => [other, 'aws']);
}

/**
 * The ways to look a model up, best first. Gateways spell a model `provider/model` or `provider:model`, and SDKs a
 * provider `openai.responses`.
 */
export function spellings(given: string, provider: string | undefined): Spelling[] {
  const model = given.replace(CONTEXT_SUFFIX, '');
  const [, prefix, rest = model] = /^([\w.-]+)[/:](.+)$/.exec(model) ?? [];
  if (SELF_HOSTED.test(provider ?? prefix ?? '')) return [];
  const last = model.slice(model.lastIndexOf('/') + 1);
  return [
    ...cloudSpellings(model, last),
    [model, provider],
    [model, provider?.split('.')[0]],
    [rest, prefix],
    [model, undefined],
    [last, undefined],
  ];
}
