// createMask is in `@trimtab/mask/create-mask`, so that only its callers load the engine for users' patterns.
export { maskCredentials } from './credentials.ts';
export type { Mask } from './mask.ts';
export { maskAssessment, maskEvent } from './mask-event.ts';
export { maskJson } from './mask-json.ts';
