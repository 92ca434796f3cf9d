export { parseEvent } from '@trimtab/events';
export { createPrice } from '@trimtab/events/pricing';
export { createFold } from '@trimtab/observers';
