export type { KafkaConnection } from './connection.ts';
export { type SubscribeOptions, type Subscription, subscribe } from './subscribe.ts';
export { type KafkaTransportOptions, kafka } from './transport.ts';
