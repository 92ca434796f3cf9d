// The floor for latency: a kafkajs worker that copies each record to another topic.
import kafkajs from 'kafkajs';

const [broker, from, to] = process.argv.slice(2);
const kafka = new kafkajs.Kafka({ brokers: [broker], logLevel: kafkajs.logLevel.NOTHING });
const producer = kafka.producer();
const consumer = kafka.consumer({ groupId: `echo-${process.pid}` });

await producer.connect();
await consumer.subscribe({ topic: from, fromBeginning: true });
await consumer.run({
  autoCommitInterval: 5000,
  eachBatch: ({ batch }) =>
    producer.send({ topic: to, messages: batch.messages.map(({ key, value }) => ({ key, value })) }),
});
console.log('ready');
