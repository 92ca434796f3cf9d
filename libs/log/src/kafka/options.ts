import type { Logger } from '../log.ts';

export type Compression = 'none' | 'gzip' | 'snappy' | 'lz4' | 'zstd';

export interface KafkaOptions {
  /** Each as `host:port`. */
  readonly brokers: readonly string[];
  /** May have a path, and `user:password@` for basic authentication. */
  readonly schemaRegistryUrl: string;
  /** Prefixes topics and groups. Default `trimtab`. */
  readonly namespace?: string;
  /** For the topics that `migrate` makes. Default 12. */
  readonly partitions?: number;
  /** For the topics that `migrate` makes. Default 3, or the number of brokers if that is less. */
  readonly replicationFactor?: number;
  /** Of the events that we write. Default none. Every codec is read, whatever this says. */
  readonly compression?: Compression;
  /** How long a silent worker keeps its partitions. Default 10,000. */
  readonly sessionTimeoutMs?: number;
  /** Each of the three is PEM text, or the path of a PEM file. */
  readonly ssl?: boolean | { readonly ca?: string; readonly cert?: string; readonly key?: string };
  readonly sasl?: {
    readonly mechanism: 'plain' | 'scram-sha-256' | 'scram-sha-512';
    readonly username: string;
    readonly password: string;
  };
  readonly logger?: Logger;
}

/** A topic's or a group's name on the broker. */
export function nameOf({ namespace = 'trimtab' }: Pick<KafkaOptions, 'namespace'>, role: string): string {
  return `${namespace}.${role}`;
}
