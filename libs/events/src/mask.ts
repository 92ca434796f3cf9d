// createMask is in `@trimtab/events/mask`, so that only its callers load the engine for users' patterns.
export { maskCredentials } from './mask/credentials.ts';
export { maskJson } from './mask/mask-json.ts';
export type { Mask } from './mask/spans.ts';
