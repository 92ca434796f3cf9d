// The Vercel AI SDK, with a server running: node examples/ai-sdk/agent.js
import { Trimtab } from '@trimtab/sdk';
import { withTrimtab } from '@trimtab/sdk/ai';
import { generateText, stepCountIs, tool } from 'ai';
import { z } from 'zod';
import { model } from './model.js';

const tools = {
  find_order: tool({
    inputSchema: z.object({ order: z.string() }),
    execute: async ({ order }) => `There is no order ${order}.`,
  }),
};

const trimtab = new Trimtab();
const session = trimtab.session({ agent_id: 'support' });

const { text, steps } = await generateText({
  ...withTrimtab(session, { model, tools }),
  prompt: 'Where is order A-17?',
  stopWhen: stepCountIs(10),
});

console.log(`Session ${session.id}\nAfter ${steps.length} steps: ${text}`);
session.endTurn();
session.end({ answer: text });
await trimtab.close();
