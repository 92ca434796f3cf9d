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

describe('what is masked anywhere is masked everywhere', () => {
  const mask = createMask({
    emails: true,
    cards: true,
    patterns: { badge: '^ZEBRA-\\d+$', account: '^4242\\d{5}$' },
  });
  // Every secret holds "zebra" or 4242.
  const LEAK = /zebra|4242/i;
  const HOLDERS = [
    { headers: { Authorization: ['Basic zebrazebra=='] } },
    { headers: [['Cookie', 'id=zebrazebra']] },
    { password: ['zebra', ['zebra two']] },
    { password: { value: 'zebra' } },
    { password: [' zebra'], token: ['zebra1zebra2zebra3\n'] },
    { pin_secret: [424242] },
    { env: [{ value: 'zebra', name: 'DB_PASSWORD' }] },
    { Name: 'DB_PASSWORD', Type: 'SecureString', Value: 'zebra' },
    { ParameterValue: 'zebra', ParameterKey: 'DbPassword' },
    { key: 'db.password', value: { stringValue: 'zebra' } },
    { variable: 'API_KEY', value: 'zebra' },
    ['login', '--password', 'zebra'],
    ['-----BEGIN PRIVATE KEY-----', 'zebra'.repeat(12), '-----END PRIVATE KEY-----'],
    { command: 'password\t= zebra1' },
    { to: 'zebraé@example.com', card: 4242424242424242, badge: 'ZEBRA-12' },
    [424212345],
  ];
  const escapeAll = (text) =>
    text.replace(/"(?:[^"\\]|\\.)*"/g, (string) => {
      const codes = [...JSON.parse(string)].map((char) => char.charCodeAt(0).toString(16).padStart(4, '0'));
      return `"${codes.map((code) => `\\u${code}`).join('')}"`;
    });
  const unescapeAll = (text) =>
    text.replace(/\\+u([\da-f]{4})/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  const json = (value) => JSON.stringify(value);
  const indented = (value) => JSON.stringify(value, null, 2);
  const WRAPPERS = {
    field: (value) => ({ other: 1, field: value }),
    item: (value) => [true, value],
    'JSON text': json,
    'indented JSON': indented,
    'JSON in prose': (value) => `It's "done: ${json(value)} (200 OK)`,
    'a field of a log line': (value) => `level=info body=${json(json(value))} status=200`,
    'JSON Lines': (value) => `{"a":1}\n${json(value)}\n`,
    'JSON that is cut short': (value) => json([value, 'and more']).slice(0, -5),
    'JSON that has lost its head': (value) => json({ first: { a: 'lost' }, value }).slice(17),
    'a string that has lost its head': (value) => json(`lost ${json(value)}`).slice(3),
    'JSON with line numbers': (value) => indented(value).replace(/^/gm, '1000\t'),
  };

  test.each(HOLDERS.map((value) => [value]))('%j, as a value, as Python prints it, and escaped', (value) => {
    expect(json(maskJson(value, mask))).not.toMatch(LEAK);
    expect(mask(json(value).replaceAll('"', "'").replaceAll(',', ', '))).not.toMatch(LEAK);
    // A key's lines are found by their shape, across strings.
    if (!json(value).includes('BEGIN')) expect(unescapeAll(mask(escapeAll(json(value))))).not.toMatch(LEAK);
  });

  test('however it is wrapped', () => {
    const wrappers = fc.array(fc.constantFrom(...Object.keys(WRAPPERS)), { maxLength: 4 });
    const property = fc.property(fc.constantFrom(...HOLDERS), wrappers, (holder, names) => {
      const value = names.reduce((inner, name) => WRAPPERS[name](inner), holder);
      expect(json(maskJson(value, mask))).not.toMatch(LEAK);
    });
    fc.assert(property, { seed: 8, numRuns: 1500 });
  });

  test('JSON inside JSON stays JSON, with its spacing and its other values', () => {
    const nest = (card, secret) => json({ body: indented({ card, password: [secret], kept: 'a\nb' }) });
    expect(mask(nest(4242424242424242, 'zebra'))).toBe(nest('[masked card]', M));
  });

  test.each([
    '{"fields": ["password", "username"], "name": "password", "type": "string"}',
    '{"password": {"type": "string", "title": "Yours"}, "token": ["(", "word"]}',
    '{"name": "HOME", "value": "/root"}, {"name": "DB_PASSWORD"}, {"value": "other"}',
    '"password": [validate, "required"]',
    '"Enter your password": *** then "press Enter"',
    '- name: "DB_PASSWORD"\n  from: vault\n- name: "HOME"\n  value: "/root"',
  ])('%j is left alone', (text) => {
    expect(maskCredentials(text)).toBe(text);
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

  test('a string is masked in JSON wherever it is masked alone', () => {
    const mask = createMask({ emails: true, cards: true });
    const unmasked = (masked) => masked.replace(/\[masked \w+\]/g, '').length;
    const property = fc.property(text, (input) => {
      expect(unmasked(maskJson([input], mask)[0])).toBeLessThanOrEqual(unmasked(mask(input)));
    });
    fc.assert(property, options);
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
