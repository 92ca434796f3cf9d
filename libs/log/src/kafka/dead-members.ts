import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import kafkajs, { type Cluster, type GroupDescriptions } from 'kafkajs';

// A group waits a whole session timeout for a member that was killed. Kafka's remedy is static membership, which
// kafkajs lacks. So a member says which process it is, and a successor on the same host leaves the group for it.

/** kafkajs's brokers have this method, but its types leave it out. */
interface Coordinator {
  leaveGroup(member: { groupId: string; memberId: string }): Promise<unknown>;
}

const THIS_PROCESS = { host: hostname(), pid: process.pid, run: randomUUID() };

/** For the user data of a member's metadata. */
export const PROCESS_DATA = Buffer.from(JSON.stringify(THIS_PROCESS));

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

function isDead(memberMetadata: Buffer): boolean {
  // A group that is rebalancing does not show its members' metadata.
  if (memberMetadata.length === 0) return false;
  const userData = kafkajs.AssignerProtocol.MemberMetadata.decode(memberMetadata)?.userData;
  if (!userData?.length) return false;
  const { host, pid, run }: typeof THIS_PROCESS = JSON.parse(userData.toString());
  // In a container, a restarted process has the same pid.
  return host === THIS_PROCESS.host && run !== THIS_PROCESS.run && (pid === process.pid || !isRunning(pid));
}

/** A member that is taken for dead by mistake only has to join again. */
export async function removeDeadMembers(cluster: Cluster, groupId: string): Promise<void> {
  const coordinator = await cluster.findGroupCoordinator({ groupId });
  const { groups }: GroupDescriptions = await coordinator.describeGroups({ groupIds: [groupId] });
  for (const { memberId, memberMetadata } of groups.flatMap(({ members }) => members))
    if (isDead(memberMetadata))
      await (coordinator as unknown as Coordinator).leaveGroup({ groupId, memberId });
}
