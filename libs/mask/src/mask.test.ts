import { generateKeyPairSync } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createMask } from './create-mask.ts';
import { maskCredentials, maskJson } from './index.ts';

const M = '[masked credential]';
// Keys are put together here, so that no scanner takes this file for a leak.
const body = (length) => 'q7Zx4Kp9Wm2Rt8Vb5Nc3'.repeat(10).slice(0, length);
const JWT = `${btoa('{"alg":"HS256"}')}.${btoa('{"sub":"12"}')}.${body(43)}`;

const TOKENS = [
  ...['sk-', 'sk-proj-', 'sk-ant-api03-', 'sk_live_', 'whsec_', 'ghp_', 'github_pat_', 'glpat-', 'xoxb-12-'],
  ...['AIza', 'ya29.', 'hf_', 'gsk_', 'xai-', 'npm_', 'pypi-', 'SG.', 'hvs.', 'ABSK', 'ttk_'],
]
  .map((prefix) => prefix + body(40))
  .concat(`AKIA${body(16).toUpperCase()}`, JWT);

/** The part between « and » is masked. */
const SECRETS = [
  'PASSWORD=«hunter2»',
  'export DB_PASSWORD="«two words»" && run',
  'PGPASSWORD=«swordfish» psql -h db',
  'MYSQL_PWD=«swordfish»\nPWD=/home/app',
  'GITHUB_TOKEN=«abcdef»; make',
  `STRIPE_KEY=«${body(24)}»`,
  `aws_secret_access_key = «${body(20)}/${body(19)}»`,
  'password = «hunter2»',
  '- name: DB_PASSWORD\n  value: «swordfish»\n',
  '{"name": "API_KEY",\n "value": "«abc»"}',
  '["login", "--password", "«swordfish»"]',
  'passphrase: "«my secret key phrase»"',
  'db:\n  password: «swordfish»\n  port: 5432',
  '  POSTGRES_PASSWORD: «postgres» # local',
  '{"password": "«a \\"quoted\\" word»", "user": "app"}',
  "{'apiKey': '«abc»'}",
  'os.environ["API_KEY"] = "«abc»"',
  'password: str = "«abc»"',
  "connect(user='app', passwd='«p@ss w0rd»')",
  'client_secret => "«abc»"',
  `token: "«${body(20)}»"`,
  `token=«${'9f86d081884c7d65'.repeat(2)}»`,
  "auth: { user: 'app', pass: '«hunter2»' }",
  'login --password «hunter2» --verbose',
  'login --api-key=«abcdef» --verbose',
  'GET /v1?api_key=«abcdef»&page=2',
  `https://x.blob.example/c?sv=2020&sig=«${body(30)}%3D»&se=1`,
  'Server=db;User Id=sa;Password=«swordfish»;Encrypt=true',
  'Server=db;Uid=sa;Pwd=«swordfish»;',
  '<password>«swordfish»</password>',
  `//registry.example/:_authToken=«${body(20)}»`,
  'Authorization: Bearer «abc.def-ghi»',
  `curl -H "authorization: Basic «${btoa('app:pw')}»" x`,
  `{"Authorization": "«${body(32)}»"}`,
  `x-api-key: «${body(12)}»`,
  `Cookie: «session=${body(16)}; theme=dark»\r\nAccept: */*`,
  `got Bearer «${body(24)}» from the client`,
  'postgres://app:«p@ss»@db:5432/app',
  'redis://:«hunter2»@cache',
  'amqp://app:«a/b#c»@mq/vhost',
  '"https:\\/\\/app:«hunter2»@example.com"',
  `https://«${body(32)}»@errors.example/4`,
  `https://hooks.slack.com/services/«T01/B02/${body(24)}»`,
  'curl -s -u app:«hunter2» https://example.com',
  'mysql -u root -p«hunter2» shop',
];

const ORDINARY = [
  'password = request.POST["password"]',
  'user.set_password(password=raw_password)',
  'def create(self, name, password=None):',
  'authenticate(username=name, password=password1, token=token)',
  'password: str',
  '- name: DB_PASSWORD\n  valueFrom: secret',
  'parser.add_argument("--password", "-p", help="...")',
  '  password: string;',
  "password: the user's password, in plain text",
  'if password == other or token === "x":',
  'input("Password: ") + input("Name: ")',
  '"password": "Password is required"',
  'self.secret = settings.SECRET_KEY',
  'const apiKey = process.env.API_KEY;',
  'API_KEY=$API_KEY PASSWORD=$(cat file) TOKEN="$TOKEN"',
  'api_key: <your key>, password: "********", secret: "{{ secret }}"',
  'token = "("; next_token = tokens[i + 1]; max_tokens=4096',
  `nextPageToken=${body(30)} cache_key=${body(30)}`,
  'sorted(items, key=len); PRIMARY_KEY = "id"',
  'PWD=/home/app OLDPWD=/tmp',
  'PASS: test_login (0.31s)',
  'docker login --password-stdin --token-file ./x',
  'Authorization: Bearer $TOKEN',
  'the bearer of_a_very_long_and_plain_name',
  'http://localhost:8080/users/@me ssh://git@example.com:22/x',
  'class="sk-toggleable__label-arrow sk-estimator-doc-link"',
  `task-${body(30)} hf_hub_download_with_retry`,
  `commit ${'9f86d081884c7d65'.repeat(2)} 123e4567-e89b-12d3-a456-426614174000`,
  `cursor ${btoa('{"after":"some-long-identifier"}')}`,
  'if line == "-----BEGIN RSA PRIVATE KEY-----":',
  'mysql -u root -p shop',
];

const raw = (marked) => marked.replace(/[«»]/g, '');
const masked = (marked) => marked.replace(/«.*?»/g, M);

describe('credentials', () => {
  test.each(TOKENS)('%s is masked wherever a word can begin', (token) => {
    for (const before of ['', 'key ', '"', '=', 'x\\n', '%3D', '\x1b[32m', 'my-task-']) {
      expect(maskCredentials(`${before}${token} and on.`)).toBe(`${before}${M} and on.`);
    }
  });

  test.each(SECRETS)('%j', (marked) => {
    expect(maskCredentials(raw(marked))).toBe(masked(marked));
  });

  test.each(SECRETS)('%j as JSON inside JSON', (marked) => {
    const nest = (text) => JSON.stringify({ body: JSON.stringify({ output: `line\n${text}` }) });
    if (!marked.includes('\\/')) expect(maskCredentials(nest(raw(marked)))).toBe(nest(masked(marked)));
    else expect(maskJson([raw(marked)], maskCredentials)).toEqual([masked(marked)]);
  });

  test.each(ORDINARY)('%j is left alone', (text) => {
    expect(maskCredentials(text)).toBe(text);
  });

  test('a private key is masked whole, however a tool shows it', () => {
    const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 1024 });
    const pem = privateKey.export({ type: 'pkcs8', format: 'pem' }).trim();
    const encrypted = privateKey.export({
      type: 'pkcs1',
      format: 'pem',
      cipher: 'aes-128-cbc',
      passphrase: 'x',
    });
    expect(maskCredentials(`a\n${pem}\nb`)).toBe(`a\n${M}\nb`);
    expect(maskCredentials(encrypted)).toBe(`${M}\n`);
    expect(maskCredentials(pem.replace(/^/gm, '    12\t'))).toBe(`    12\t${M}`);
    expect(maskCredentials(pem.replaceAll('\n', '\n-'))).toBe(M);
    expect(maskCredentials(JSON.stringify({ pem }))).toBe(JSON.stringify({ pem: M }));
    expect(maskCredentials(`${pem.slice(0, 250)}\n[cut]`)).toBe(`${M}\n[cut]`);
  });
});

describe('on request', () => {
  const mask = createMask({
    emails: true,
    cards: true,
    patterns: { staff: 'EMP-\\d{6}', pin: '(?i)pin (?P<secret>\\d+)' },
  });

  test.each([
    ['write to first.last+tag@mail.example.com.', 'write to [masked email].'],
    ['<zoë@bücher.example>', '<[masked email]>'],
    ['4242424242424242, 4242 4242 4242 4242 123', '[masked card], [masked card] 123'],
    ['3782-822463-10005 2024 5555 5555 5555 4444', '[masked card] 2024 [masked card]'],
    ['😀 EMP-123456 has PIN 0042', '😀 [masked staff] has PIN [masked pin]'],
    [
      '{"card": 4242424242424242, "to": "a\\nb@example.com"}',
      '{"card": "[masked card]", "to": "a\\n[masked email]"}',
    ],
  ])('%j', (text, expected) => {
    expect(mask(text)).toBe(expected);
    expect(maskCredentials(text)).toBe(text);
  });

  test.each([
    'git@example.com:org/repo logo@2x.png react@18.2.0 @pytest.fixture a@b.dot(c)',
    '4242424242424241 0.4242424242424242 id4242424242424242 1767607200000004',
  ])('%j is left alone', (text) => {
    expect(mask(text)).toBe(text);
  });

  test('credentials can be left as they are', () => {
    const params = { password: 'hunter2', note: TOKENS[0] };
    expect(maskJson(params, createMask({ credentials: false }))).toBe(params);
  });

  test.each([
    [{ a: '(' }, /mask\.patterns\.a is not an RE2 expression.*missing closing/],
    [{ a: '(?<=x)y' }, /no look-around/],
    [{ a: 'x*' }, /mask\.patterns\.a matches empty text/],
    [{ a: 'x'.repeat(1001) }, /limit of 1000 characters/],
    [{ 'A"b': 'x' }, /must be named with/],
    [Object.fromEntries(Array.from({ length: 33 }, (_, n) => [`p${n}`, 'x'])), /at most 32 patterns/],
  ])('a bad pattern is refused by name: %#', (patterns, message) => {
    expect(() => createMask({ patterns })).toThrow(message);
  });
});

describe('maskJson', () => {
  test('masks by key, by flag and by label, and shares what it leaves', () => {
    const kept = { path: 'a.py', max_tokens: 200_000, token: 'word', password: null };
    const value = {
      kept,
      db: { Password: 'two\nlines', pin_secret: 123_456 },
      headers: { authorization: ['Bearer abcdefgh'] },
      env: [{ name: 'DB_PASSWORD', value: 'swordfish' }],
      args: ['login', '--password', 'swordfish', 'now'],
      [TOKENS[0]]: 1,
      [TOKENS[1]]: 2,
    };
    const result = maskJson(value, maskCredentials);
    expect(result).toEqual({
      kept,
      db: { Password: M, pin_secret: M },
      headers: { authorization: [`Bearer ${M}`] },
      env: [{ name: 'DB_PASSWORD', value: M }],
      args: ['login', '--password', M, 'now'],
      [M]: 1,
      [`${M} #7`]: 2,
    });
    expect(result.kept).toBe(kept);
  });

  test('keeps __proto__ as a plain key', () => {
    const result = maskJson(JSON.parse('{"__proto__": {"password": "x1"}}'), maskCredentials);
    expect(JSON.stringify(result)).toBe(`{"__proto__":{"password":"${M}"}}`);
  });
});

describe('for any text', () => {
  const masks = [
    maskCredentials,
    createMask({
      emails: true,
      cards: true,
      patterns: { wide: 'ed\\W+\\w+', tail: 'Z.{0,9}', word: 'mask|\\\\' },
    }),
  ];
  const piece = fc.oneof(
    fc.constantFrom(...TOKENS, ...SECRETS.map(raw), ...ORDINARY, M, 'a@example.com', '4242424242424242'),
    fc.constantFrom('password', 'token', '=', ': ', '"', "'", '\\', '\n', ' ', ',', '://', '@', '😀', '\0'),
    fc.string({ maxLength: 4 }),
  );
  const text = fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join(''));
  const json = fc.dictionary(text, fc.oneof(text, fc.constantFrom(4242424242424242, true), fc.array(text)), {
    maxKeys: 3,
  });
  const options = { seed: 1, numRuns: 1000 };

  test.each(masks)('masking twice changes nothing: %#', (mask) => {
    fc.assert(
      fc.property(text, (input) => void expect(mask(mask(input))).toBe(mask(input))),
      options,
    );
  });

  test.each(masks)('JSON text stays JSON: %#', (mask) => {
    fc.assert(
      fc.property(json, (input) => void expect(JSON.parse(mask(JSON.stringify(input)))).toBeTypeOf('object')),
      { ...options, numRuns: options.numRuns / 5 },
    );
  });

  // A quadratic search of a megabyte would outlast the test's timeout many times over.
  test.each([
    'a',
    '4',
    'sk-',
    'ask-',
    'eyJ-',
    'token=',
    'cookie:',
    'token="\\',
    'a://a:',
    'a@a.',
    'curl ',
    'Bearer a',
  ])('a megabyte of %j does not hide the key after it', (unit) => {
    const mask = createMask({ emails: true, cards: true, patterns: { slow: '(a+)+@corp' } });
    expect(mask(`${unit.repeat(1e6 / unit.length)}\n@ ${TOKENS[0]}`).slice(-40)).toContain(`\n@ ${M}`);
  });
});
