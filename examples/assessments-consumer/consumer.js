// Prints every alarm in the fleet, in cluster mode: node examples/assessments-consumer/consumer.js
import { subscribe } from '@trimtab/sdk/kafka';

const subscription = await subscribe({
  brokers: (process.env.TRIMTAB_KAFKA_BROKERS ?? '127.0.0.1:9092').split(','),
  schemaRegistryUrl: process.env.TRIMTAB_SCHEMA_REGISTRY_URL ?? 'http://127.0.0.1:8081',
  namespace: process.env.TRIMTAB_NAMESPACE,
  group: 'alarm-printer',
  onAssessment({ session_id, observer_name, severity, summary }) {
    if (severity !== 'info') console.log(JSON.stringify({ session_id, observer_name, severity, summary }));
  },
});

console.error('Listening. Press Ctrl-C to stop.');
process.once('SIGINT', subscription.close);
await subscription.done;
