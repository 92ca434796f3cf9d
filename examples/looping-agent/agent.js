// An agent that repeats a search until it is told so: node examples/looping-agent/agent.js inline|http|kafka
import { inline, Trimtab, withAdvice } from '@trimtab/sdk';

const TRANSPORTS = {
  inline: () => inline(),
  http: () => undefined,
  async kafka() {
    const { kafka } = await import('@trimtab/sdk/kafka');
    return kafka({
      brokers: (process.env.TRIMTAB_KAFKA_BROKERS ?? '127.0.0.1:9092').split(','),
      schemaRegistryUrl: process.env.TRIMTAB_SCHEMA_REGISTRY_URL ?? 'http://127.0.0.1:8081',
      namespace: process.env.TRIMTAB_NAMESPACE,
    });
  },
};

/** Stands in for a model. It changes course only when its prompt tells it of the stall. */
function model(messages) {
  const usage = { prompt_tokens: 200 * messages.length, completion_tokens: 20 };
  if (messages.at(-1).content.includes('### Stall')) return { usage, text: 'There is no such setting.' };
  return { usage, call: { pattern: 'retry_limit', path: 'config/' } };
}

const [name = 'http'] = process.argv.slice(2);
if (!Object.hasOwn(TRANSPORTS, name)) throw new Error(`Choose one of ${Object.keys(TRANSPORTS).join(', ')}.`);
const trimtab = new Trimtab({ transport: await TRANSPORTS[name]() });

const task = 'Find where retry_limit is set';
const session = trimtab.session({ agent_id: 'looping-agent', task });
const search = session.wrap('search', ({ pattern }) => `No file mentions ${pattern}.`);
let messages = [{ role: 'user', content: task }];
session.message('user', task);
console.log(`Session ${session.id}`);

let answer;
for (let step = 1; step <= 8 && !answer; step++) {
  const advice = await session.advice();
  console.log(`Prompt ${step}: ${advice ? `\n\n${advice}\n` : 'no feedback'}`);
  messages = withAdvice(messages, advice);
  const { usage, call, text } = model(messages);
  session.llmCalled({ model: 'gpt-4o', ...usage });
  if (call)
    messages.push(
      { role: 'assistant', content: JSON.stringify(call) },
      { role: 'tool', content: search(call) },
    );
  answer = text;
}

console.log(answer ?? 'The agent ran out of steps.');
session.endTurn({ completed: answer !== undefined });
session.end({ status: answer ? 'completed' : 'failed', answer });
await trimtab.close();
