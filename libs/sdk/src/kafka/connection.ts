import type { KafkaOptions } from '@trimtab/log/kafka';

/** How to reach the cluster. `namespace` must be the server's. */
export type KafkaConnection = Pick<
  KafkaOptions,
  'brokers' | 'schemaRegistryUrl' | 'namespace' | 'ssl' | 'sasl' | 'compression'
>;
