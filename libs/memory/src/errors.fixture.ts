const pytest = (body: string, summary: string) => `Exit code 1
============================= test session starts ==============================
tests/test_errors.py .F                                                  [100%]
=================================== FAILURES ===================================
_______________________________ test_invalid_id ________________________________
    def test_invalid_id():
>       load(7)
${body}
=========================== short test summary info ============================
FAILED tests/test_errors.py::test_invalid_id - ${summary}
========================= 1 failed, 1 passed in 0.04s ==========================`;

/** Outputs of failed calls, and what each is counted as. */
export const ERRORS: [output: string, pattern: string][] = [
  ['cat: /tmp/a1.txt: No such file or directory', 'cat: <path>: No such file or directory'],
  ["Traceback (most recent call last):\n  raise_error()\nKeyError: 'user_7'", "KeyError: '…'"],
  [
    'Traceback (most recent call last):\n  fail()\nshop.DoesNotExist: no order 7',
    'shop.DoesNotExist: no order <n>',
  ],
  ["Table 'shop.orders' doesn't exist", "Table '…' doesn't exist"],
  ['running 12 tests\n3 failed in 0.52s', '<n> failed in <n>s'],
  ['Error: job 3f2a9c1e-77aa timed out', 'Error: job <n> timed out'],
  ['\n---\n', '(no output)'],
  ['\u001b[31mKookaburraError\u001b[39m: no tree\r\n', 'KookaburraError: no tree'],

  [pytest("E       KeyError: 'id'\n\nshop.py:3: KeyError", 'Key...'), "KeyError: '…'"],
  [pytest('E       assert 3 == 4\nE        +  where 3 = load(7)', 'assert 3 == 4'), 'assert <n> == <n>'],
  [pytest("E       fixture 'db' not found", 'x'), "fixture '…' not found"],
  [pytest('', 'ZeroDivisionError: division by zero'), 'ZeroDivisionError: division by zero'],
  [
    'ERROR: test_a (tests.A)\n-----\nTraceback (most recent call last):\nValueError: bad\n\nFAILED (errors=1)',
    'ValueError: bad',
  ],
  [
    'FAIL src/a.test.js\n  ✓ shows an error\n  ● cart › fails\n\n    expect(received).toBe(expected)\n\nTests: 1 failed',
    'expect(received).toBe(expected)',
  ],
  [
    '⎯⎯⎯ Failed Tests 1 ⎯⎯⎯\n FAIL  a.test.ts > x\nTypeError: f is not a function',
    'TypeError: f is not a function',
  ],
  [
    '  1 failing\n\n  1) cart fails:\n     RangeError: too deep\n      at f (a.js:1:2)',
    'RangeError: too deep',
  ],
  [
    '--- FAIL: TestSum (0.00s)\n    sum_test.go:9: got 3, want 4\nFAIL\nFAIL\tshop\t0.1s',
    'got <n>, want <n>',
  ],
  [
    "test a ... FAILED\nfailures:\nthread 'a' panicked at src/lib.rs:4:5:\nattempt to divide by zero\nerror: test failed, to rerun",
    'panicked: attempt to divide by zero',
  ],
  [
    'error[E0308]: mismatched types\n --> src/a.rs:2:5\nerror: could not compile',
    'error[E0308]: mismatched types',
  ],
  [
    '[ERROR] Tests run: 2, Failures: 1\njava.lang.RuntimeException: wrapped\nCaused by: java.io.IOException: closed',
    'java.io.IOException: closed',
  ],
  [
    'Failures:\n  1) Cart adds\n     Failure/Error: cart.add\n\n     NoMethodError:\n       undefined method',
    'NoMethodError: undefined method',
  ],
  [
    'There was 1 failure:\n\n1) CartTest::testAdd\nFailed asserting that 3 is 4.\n\nFAILURES!',
    'Failed asserting that <n> is <n>.',
  ],
  [
    "main.c:3:9: error: expected ';'\nmake: *** [Makefile:2: all] Error 1",
    "<path>:<n>:<n>: error: expected '…'",
  ],
  ["not ok 1 - fails\n  failureType: 'testCodeFailure'\n  error: '1 == 2'\n# fail 1", 'error: <n> == <n>'],
  ['ERROR:\nNo replacement was made', 'ERROR: No replacement was made'],
  ['Exit code 2\nusage: deploy TARGET', 'usage: deploy TARGET'],

  ['HTTP 404 from https://shop.test/orders/7 after 500 ms', 'HTTP 404 from <path> after <n> ms'],
  ['Error: Request failed with status code 500', 'Error: Request failed with status code 500'],
  ['HTTPError: 403 Client Error: Forbidden', 'HTTPError: 403 Client Error: Forbidden'],
  ['GET /orders/7 -> 502 Bad Gateway', 'GET <path> -> 502 Bad Gateway'],
  ['curl: (22) The requested URL returned error: 404', 'curl: (22) The requested URL returned error: 404'],
  ['HTTP/1.1 503 Unavailable\ndate: today\n\nthe request failed', 'the request failed (HTTP 503)'],
  [
    '{\n  "status": 429,\n  "error": {\n    "message": "Wait 20 s"\n  },\n  "id": "a"\n}',
    'status: 429, message: Wait <n> s',
  ],
  ['{"output": "1 failed\\nTypeError: no\\n", "exit_code": 1}', 'TypeError: no'],
  ['Exit code 137', 'Exit code 137'],
  ['OSError: [Errno 28] on line 404', 'OSError: [Errno 28] on line <n>'],
  ['Error: order 512 not found', 'Error: order <n> not found'],
];
