import { messageOf } from '@trimtab/events';
import kafkajs, { type Cluster } from 'kafkajs';
import type { ConsumeOptions } from '../log.ts';
import { errorType } from './failure.ts';
import type { Coordinator } from './kafkajs-internals.ts';
import { Link } from './link.ts';
import { countPartitions, findPlace, type Membership, placesAt } from './membership.ts';
import { byTopic, committedOffsets, type Place, partitionsOf } from './metadata.ts';
import type { KafkaOptions } from './options.ts';

const { MemberMetadata, MemberAssignment } = kafkajs.AssignerProtocol;
const REBALANCE_TIMEOUT_MS = 60_000;
/** Partition N of every topic goes to one member. */
const PROTOCOL = 'trimtab-by-number';
const NO_DATA = Buffer.alloc(0);
const REJOIN = new Set(['REBALANCE_IN_PROGRESS', 'ILLEGAL_GENERATION', 'UNKNOWN_MEMBER_ID']);

/** A member of a Kafka consumer group. It has a link of its own, so a slow handler or fetch delays no heartbeat. */
export class Group implements Membership {
  readonly intervalMs = 500;
  readonly #link: Link;
  readonly #groupId: string;
  readonly #topics: readonly string[];
  readonly #start: ConsumeOptions['start'];
  readonly #sessionTimeout: number;
  readonly #coordinators = new WeakMap<Cluster, Coordinator>();
  #memberId = '';
  #generationId = -1;
  #partitionCount = 0;
  #committed = '';
  #heardAtMs = 0;
  #joining = false;
  #problem: string | undefined;

  constructor(
    options: KafkaOptions,
    groupId: string,
    topics: readonly string[],
    start: ConsumeOptions['start'],
  ) {
    this.#link = new Link(options);
    this.#groupId = groupId;
    this.#topics = topics;
    this.#start = start;
    this.#sessionTimeout = options.sessionTimeoutMs ?? 10_000;
  }

  get #member() {
    return { groupId: this.#groupId, memberId: this.#memberId, groupGenerationId: this.#generationId };
  }

  async #coordinator(cluster: Cluster): Promise<Coordinator> {
    const known = this.#coordinators.get(cluster);
    if (known) return known;
    await countPartitions(cluster, this.#topics);
    const found = (await cluster.findGroupCoordinator({ groupId: this.#groupId })) as Coordinator;
    this.#coordinators.set(cluster, found);
    return found;
  }

  async join(): Promise<Place[]> {
    this.#joining = true;
    try {
      // A broker makes its offsets topic when the first group asks, which takes a moment.
      await this.#link.retry(({ cluster }) => this.#coordinator(cluster), { patienceMs: 10_000 });
      const timeoutMs = REBALANCE_TIMEOUT_MS + 5000;
      const places = await this.#link.retry(({ cluster }) => this.#joinUntilSettled(cluster), {
        patienceMs: 10_000,
        timeoutMs,
      });
      this.#heard();
      return places;
    } catch (error) {
      this.#problem = messageOf(error);
      throw error;
    } finally {
      this.#joining = false;
    }
  }

  async #joinUntilSettled(cluster: Cluster): Promise<Place[]> {
    for (;;) {
      try {
        const places = await this.#placesOf(cluster, await this.#sync(cluster));
        // At once, or a group that starts from the latest would skip ahead again at its next rebalance.
        this.#committed = '';
        await this.#commit(cluster, places);
        return places;
      } catch (error) {
        if (errorType(error) === 'UNKNOWN_MEMBER_ID') this.#memberId = '';
        if (!REJOIN.has(errorType(error))) throw error;
      }
    }
  }

  async #sync(cluster: Cluster): Promise<Record<string, number[]>> {
    const coordinator = await this.#coordinator(cluster);
    const metadata = MemberMetadata.encode({ version: 0, topics: [...this.#topics], userData: NO_DATA });
    const { memberId, generationId, leaderId, members } = await coordinator.joinGroup({
      ...this.#member,
      sessionTimeout: this.#sessionTimeout,
      rebalanceTimeout: REBALANCE_TIMEOUT_MS,
      groupProtocols: [{ name: PROTOCOL, metadata }],
    });
    this.#memberId = memberId;
    this.#generationId = generationId;
    await cluster.refreshMetadata();
    this.#partitionCount = await countPartitions(cluster, this.#topics);
    const memberIds = memberId === leaderId ? members.map((member) => member.memberId).sort() : [];
    const groupAssignment = await Promise.all(
      memberIds.map(async (memberId, index) => {
        const assignment: Record<string, number[]> = {};
        for (const topic of this.#topics) {
          const partitions = (await partitionsOf(cluster, topic)).map(({ partitionId }) => partitionId);
          assignment[topic] = partitions.filter((partition) => partition % memberIds.length === index);
        }
        return {
          memberId,
          memberAssignment: MemberAssignment.encode({ version: 0, assignment, userData: NO_DATA }),
        };
      }),
    );
    const { memberAssignment } = await coordinator.syncGroup({
      ...this.#member,
      generationId,
      groupAssignment,
    });
    return MemberAssignment.decode(memberAssignment)?.assignment ?? {};
  }

  async #placesOf(cluster: Cluster, assignment: Record<string, number[]>): Promise<Place[]> {
    const places: Place[] = [];
    for (const [topic, partitions] of Object.entries(assignment)) {
      const committed = await committedOffsets(cluster, this.#groupId, topic);
      const fresh = partitions.every((partition) => committed.has(partition))
        ? []
        : await placesAt(cluster, [topic], this.#start);
      for (const partition of partitions) {
        places.push({
          topic,
          partition,
          offset: committed.get(partition) ?? findPlace(fresh, { topic, partition })?.offset ?? 0,
        });
      }
    }
    return places;
  }

  async #commit(cluster: Cluster, places: readonly Place[]): Promise<void> {
    const offsets = places.map(({ offset }) => offset).join();
    if (offsets === this.#committed) return;
    await (await this.#coordinator(cluster)).offsetCommit({ ...this.#member, topics: byTopic(places) });
    this.#committed = offsets;
  }

  async keep(places: readonly Place[]): Promise<boolean> {
    const beat = async (cluster: Cluster) => {
      try {
        await this.#commit(cluster, places);
        await (await this.#coordinator(cluster)).heartbeat(this.#member);
      } catch (error) {
        if (REJOIN.has(errorType(error))) return false;
        throw error;
      }
      this.#heard();
      return (await countPartitions(cluster, this.#topics)) === this.#partitionCount;
    };
    try {
      return await this.#link.call(({ cluster }) => beat(cluster));
    } catch (error) {
      this.#problem = messageOf(error);
      // By now the coordinator may have given our partitions to another member.
      return performance.now() - this.#heardAtMs < this.#sessionTimeout;
    }
  }

  #heard(): void {
    this.#heardAtMs = performance.now();
    this.#problem = undefined;
  }

  problem(): string | undefined {
    return this.#problem;
  }

  interrupt(): void {
    if (this.#joining) this.#link.close();
  }

  async leave(): Promise<void> {
    // If this fails, the group waits out our session instead.
    await this.#link
      .call(async ({ cluster }) => (await this.#coordinator(cluster)).leaveGroup(this.#member))
      .catch(() => {});
    this.#link.close();
  }
}
