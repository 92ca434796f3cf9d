export { parseEvent } from '@trimtab/events';
export { createFold } from '@trimtab/observers';
export { createPrice } from '@trimtab/pricing';
