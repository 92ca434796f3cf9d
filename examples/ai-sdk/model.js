// A scripted model, so that the example needs no key. Put a real one, such as openai('gpt-4o'), in its place.
import { MockLanguageModelV3 } from 'ai/test';

export const model = new MockLanguageModelV3({
  async doGenerate({ prompt }) {
    const told = JSON.stringify(prompt.at(-1)).includes('### Stall');
    const part = told
      ? { type: 'text', text: 'I cannot find that order. Could you check the number?' }
      : {
          type: 'tool-call',
          toolCallId: `call-${prompt.length}`,
          toolName: 'find_order',
          input: '{"order":"A-17"}',
        };
    return {
      content: [part],
      finishReason: { unified: told ? 'stop' : 'tool-calls' },
      usage: { inputTokens: { total: 100 * prompt.length }, outputTokens: { total: 20 } },
      warnings: [],
    };
  },
});
