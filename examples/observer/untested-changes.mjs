// Tells an agent when it has made many changes without running the tests.
export default function untestedChanges({ changes = 5, test_command = 'test' }) {
  return {
    name: 'UntestedChanges',

    // The numbers of the calls that changed something since the last test run.
    remember(context) {
      const { event, memory = [] } = context;
      if (event.type !== 'tool_invoked') return memory;
      if (String(event.params?.command).includes(test_command)) return [];
      const [call] = context.recentToolCalls(1);
      return call.effect === 'change' && call.success ? [...memory, call.call_index].slice(-32) : memory;
    },

    observe({ memory }) {
      if (memory.length < changes) return undefined;
      return {
        pattern: 'untested',
        severity: 'caution',
        summary: `${memory.length} changes have been made since the tests last ran.`,
        observations: [
          { category: 'untested', description: `Calls ${memory.join(', ')}.`, call_indexes: memory },
        ],
      };
    },
  };
}
