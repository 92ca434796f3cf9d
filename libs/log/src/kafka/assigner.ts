import kafkajs, { type PartitionAssigner } from 'kafkajs';
import { PROCESS_DATA } from './dead-members.ts';

const { MemberMetadata, MemberAssignment } = kafkajs.AssignerProtocol;
/** Workers of two releases can share a group only while this name and the encoding stay. */
const NAME = 'trimtab-by-number';
const ENCODING = { version: 0, userData: Buffer.alloc(0) };

/** Partition N of every topic goes to one member. */
export const assignByNumber: PartitionAssigner = ({ cluster }) => ({
  name: NAME,
  version: ENCODING.version,
  protocol: ({ topics }) => ({
    name: NAME,
    metadata: MemberMetadata.encode({ ...ENCODING, topics, userData: PROCESS_DATA }),
  }),
  async assign({ members, topics }) {
    const memberIds = members.map(({ memberId }) => memberId).sort();
    return memberIds.map((memberId, index) => {
      const share = (topic: string) =>
        cluster
          .findTopicPartitionMetadata(topic)
          .map(({ partitionId }) => partitionId)
          .filter((partition) => partition % memberIds.length === index);
      const assignment = Object.fromEntries(topics.map((topic) => [topic, share(topic)]));
      return { memberId, memberAssignment: MemberAssignment.encode({ ...ENCODING, assignment }) };
    });
  },
});
