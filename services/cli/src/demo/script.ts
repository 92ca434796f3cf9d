/** One tool call of the scripted agent, and what the tool answers. */
export interface DemoCall {
  readonly name: string;
  readonly params: Readonly<Record<string, string>>;
  readonly output: string;
  readonly success?: false;
}

export const TASK = 'Fix the failing login test in tests/test_login.py';
export const BUDGET = { max_tokens: 200_000, max_tool_calls: 40 };

export const OPENING: readonly DemoCall[] = [
  {
    name: 'read_file',
    params: { path: 'tests/test_login.py' },
    output:
      'def test_login(client):\n    token = issue_token("user-1")\n    assert client.get("/me", token).status == 200',
  },
  {
    name: 'read_file',
    params: { path: 'app/login.py' },
    output: 'def check(token):\n    if token.expires_at < now_ms():\n        raise Expired()',
  },
];

/** The rut: the same test, whose output differs only in how long it took. */
export function retry(attempt: number): DemoCall {
  return {
    name: 'bash',
    params: { command: 'pytest tests/test_login.py' },
    output: `FAILED tests/test_login.py::test_login - assert 401 == 200\n1 failed in 0.${31 + attempt * 7}s`,
    success: false,
  };
}

/** What the agent does once it has been told that it is going round in circles. */
export const RECOVERY: readonly DemoCall[] = [
  {
    name: 'bash',
    params: { command: 'grep -rn expires_at app/' },
    output:
      'app/login.py:2:    if token.expires_at < now_ms():\napp/tokens.py:9:    expires_at = now_seconds() + 3600',
  },
  {
    name: 'edit_file',
    params: { path: 'app/login.py', old: 'now_ms()', new: 'now_seconds()' },
    output: 'Edited app/login.py',
  },
  { name: 'bash', params: { command: 'pytest tests/test_login.py' }, output: '1 passed in 0.29s' },
];

export const ANSWER = 'Expiry was stored in seconds and compared in milliseconds. The login test passes now.';

const bash = (command: string, output: string): DemoCall => ({ name: 'bash', params: { command }, output });

/** The error names the demo, so that its lesson never reaches a real agent on the same server. */
export function firstTry(file = 'tests/test_login.py'): DemoCall {
  return { ...bash(`pytest ${file}`, 'ConnectionError: demo_shop_db is not running'), success: false };
}

export const WAY_OUT = bash('make test-db', 'demo_shop_db is up');

/** Two earlier runs, which each found the way out after a wrong turn. */
export const EARLIER_RUNS = (
  [
    ['Add a discount code to the cart', 'tests/test_cart.py'],
    ['Sort search results by date', 'tests/test_search.py'],
  ] as const
).map(([task, file]) => ({
  task,
  calls: [
    firstTry(file),
    { ...bash('service postgresql start', 'postgresql: unrecognized service'), success: false },
    bash('git status', 'nothing to commit, working tree clean'),
    WAY_OUT,
    bash(`pytest ${file}`, '4 passed in 0.21s'),
  ],
}));
