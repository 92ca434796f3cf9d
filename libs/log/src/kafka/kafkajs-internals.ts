import type { Broker, Cluster, Kafka } from 'kafkajs';
// @ts-expect-error kafkajs has no types for its inner modules.
import RequestQueue from 'kafkajs/src/network/requestQueue/index.js';
// @ts-expect-error
import Decoder from 'kafkajs/src/protocol/decoder.js';
// @ts-expect-error
import protocolErrors from 'kafkajs/src/protocol/error.js';
// @ts-expect-error
import fetchV11 from 'kafkajs/src/protocol/requests/fetch/v11/request.js';

// All that we use of kafkajs beyond its typed API. The version is pinned, and is the library's last.
// Its producer and consumer lose sends, stop heartbeating and cannot fetch ahead, so we work one layer down.

interface Member {
  readonly groupId: string;
  readonly memberId: string;
}

interface Joined {
  readonly generationId: number;
  readonly leaderId: string;
  readonly memberId: string;
  readonly members: readonly { readonly memberId: string }[];
}

export interface Coordinator extends Broker {
  joinGroup(
    request: Member & {
      sessionTimeout: number;
      rebalanceTimeout: number;
      groupProtocols: { name: string; metadata: Buffer }[];
    },
  ): Promise<Joined>;
  syncGroup(
    request: Member & {
      generationId: number;
      groupAssignment: { memberId: string; memberAssignment: Buffer }[];
    },
  ): Promise<{ memberAssignment: Buffer }>;
  heartbeat(request: Member & { groupGenerationId: number }): Promise<unknown>;
  leaveGroup(request: Member): Promise<unknown>;
}

export interface WireDecoder {
  readInt16(): number;
  readInt32(): number;
  readInt64(): bigint;
  readString(): string;
  readBytes(): Buffer | null;
  readArray<T>(readItem: () => T): T[];
}

export type FetchRequest = Parameters<Broker['fetch']>[0];

/** Sends a Fetch, in the version that Kafka has spoken since 2.3, and leaves its response undecoded. */
export function sendFetch(broker: Broker, request: FetchRequest): Promise<WireDecoder> {
  const { connectionPool } = broker as unknown as {
    connectionPool: { send(exchange: object): Promise<WireDecoder> };
  };
  return connectionPool.send({
    request: fetchV11({ replicaId: -1, ...request }),
    response: {
      decode: async (bytes: Buffer) => new Decoder(bytes),
      parse: async (decoder: WireDecoder) => decoder,
    },
  });
}

export const errorOfCode: (code: number) => Error = protocolErrors.createErrorFromCode;

/** The layer that keeps a client's connections and metadata. */
export function createCluster(kafka: Kafka): Cluster {
  const key = Object.getOwnPropertySymbols(kafka).find(
    ({ description }) => description === 'private:Kafka:createCluster',
  );
  const create = key && (kafka as unknown as Record<symbol, (options: object) => Cluster>)[key];
  if (!create) throw new Error('Trimtab needs kafkajs 2.2.4');
  const READ_COMMITTED = 1;
  return create({ metadataMaxAge: 30_000, allowAutoTopicCreation: false, isolationLevel: READ_COMMITTED });
}

// With nothing queued, each connection re-arms a timer a thousand times a second:
// https://github.com/tulios/kafkajs/issues/1751. The timer must stay when requests wait (issue 1768 there).
const scheduleCheck = RequestQueue.prototype.scheduleCheckPendingRequests;
RequestQueue.prototype.scheduleCheckPendingRequests = function (this: { pending: unknown[] }) {
  if (this.pending.length > 0) scheduleCheck.call(this);
};
