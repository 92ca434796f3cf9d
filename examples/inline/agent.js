// Feedback with no server: node examples/inline/agent.js
import { inline, Trimtab } from '@trimtab/sdk';

const trimtab = new Trimtab({ transport: inline() });
const session = trimtab.session({ task: 'Fix the login test' });

const runTests = session.wrap('run_tests', async (_params) => {
  throw new Error('test_login: expected 200, got 401');
});

for (let attempt = 1; attempt <= 3; attempt++) await runTests({ file: 'login.test.js' }).catch(() => {});

console.log(await session.advice());
session.end({ status: 'failed' });
