// The floor for a worker: a kafkajs consumer that decodes each record and does nothing with it.
import { readFileSync } from 'node:fs';
import avsc from 'avsc';
import kafkajs from 'kafkajs';

const [broker, topic, total, warmUp] = process.argv.slice(2);
const type = avsc.Type.forSchema(
  JSON.parse(readFileSync(new URL('../../../schemas/avro/event.avsc', import.meta.url))),
);
const kafka = new kafkajs.Kafka({ brokers: [broker], logLevel: kafkajs.logLevel.NOTHING });
const consumer = kafka.consumer({ groupId: `decode-only-${process.pid}`, maxBytesPerPartition: 4 * 2 ** 20 });
let count = 0;
let warm;

await consumer.subscribe({ topic, fromBeginning: true });
await consumer.run({
  async eachBatch({ batch }) {
    for (const { value } of batch.messages) type.decode(value, 5);
    count += batch.messages.length;
    if (count >= Number(warmUp)) warm ??= { count, atMs: performance.now() };
    if (count === Number(total))
      console.log(`rate ${((count - warm.count) / (performance.now() - warm.atMs)) * 1000}`);
  },
});
