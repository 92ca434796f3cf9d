import type { CheckKind } from './checks.ts';
import { MENTIONS_TESTS } from './permission.ts';

// Reads what a reply says of the work. Doubt counts for the agent: an admission anywhere cancels a claim.

/** That the tests pass, that the build does, that the fault is fixed, or only that the work is done. */
export type Claim = CheckKind | 'fixed' | 'done';

export const isAboutCheck = (claim: Claim | undefined): claim is CheckKind =>
  claim === 'test' || claim === 'build';

const END_LENGTH = 2000;

const anyOf = (...patterns: string[]) => new RegExp(patterns.join('|'), 'i');
/** Up to the end of the clause. */
const NEAR = '[^.,;:!?\\n]{0,40}';

const TESTS = '(?:\\btests?|\\bspecs?|\\bsuite|\\bchecks?|\\bCI|pytest|jest|\\beverything)\\b';
const BUILD = '\\b(?:build|lint(?:er|ing)?|type[- ]?check(?:s|er|ing)?|compilation|tsc|mypy)\\b';
const PASSES = '\\b(?:pass(?:es|ed|ing)?|green|succe(?:eds?|eded|ssful(?:ly)?)|clean(?:ly)?)\\b';
const IS = "\\b(?:is|are|has been|have been|'s) (?:now |fully |successfully |all )?";
const I_HAVE = "\\b(?:I|we)(?:'ve| have)? (?:now |successfully )?";

const CLAIMS: readonly (readonly [Claim, RegExp])[] = [
  [
    'test',
    anyOf(
      `${TESTS}${NEAR}${PASSES}`,
      `\\bpass(?:es|ed|ing)? (?:all|every|the)${NEAR}${TESTS}`,
      '\\ball (?:\\d+ )?(?:green|pass(?:ed|ing)?)\\b',
      '\\btests?: (?:all )?(?:pass|green|ok)',
      '\\bno (?:more )?(?:failing tests|test failures)',
      `(?:tests?|prüfungen)${NEAR}(?:besteh|bestanden|grün|erfolgreich|laufen${NEAR}durch)`,
      `(?:tests?|testes|pruebas|testy|testler)${NEAR}(?:passent|réussi|au vert|pasan|pasaron|en verde|passam|passaram|passano|superati|slagen|geslaagd|przechodz|geç(?:ti|iyor))`,
      `(?:тест|проверк)${NEAR}(?:проход|прошл|пройден|зел[её]н)`,
      '(?:测试|測試|テスト|테스트)[^。，、.\\n]{0,16}(?:通过|通過|成功|合格|パス|通り|通っ|통과|성공)',
      '通[过過]了?(?:所有|全部)',
    ),
  ],
  ['build', anyOf(`${BUILD}${NEAR}${PASSES}`, '\\b(?:builds|compiles) (?:clean|fine|now|success)')],
  [
    'fixed',
    anyOf(
      '^\\W{0,4}(?:all )?(?:fixed|resolved)\\b',
      `${IS}(?:fixed|resolved|working)\\b`,
      `${I_HAVE}(?:fixed|resolved)\\b`,
      '\\bsuccessfully (?:fixed|implemented|completed|resolved)|\\bcompleted successfully',
      '\\b(?:works|working) (?:now|correctly|as expected)|\\b(?:now|everything) works\\b|\\bready (?:to|for) (?:merge|ship|deploy)',
      'behoben|funktioniert (?:jetzt|nun)|corrigé|résolu|corregid[oa]|solucionad[oa]|resuelt[oa]|corrigid[oa]|resolvid[oa]|risolt[oa]|opgelost|naprawion',
      'исправлен|已修[复復]|已解[决決]|修正しました|수정했',
    ),
  ],
  [
    'done',
    anyOf(
      '^\\W{0,4}(?:all )?(?:done|complete)\\b',
      `${IS}(?:complete|completed|done)\\b|${I_HAVE}completed\\b`,
      'erledigt|готово|已完成|完了しました|완료',
    ),
  ],
];

/** A sentence with one of these plans, hopes, asks or looks back. */
const UNCERTAIN = anyOf(
  "\\b(?:if|whether|should|would|will|may|might|must|once|until|when|before|previously|hopefully|expect|needs?|want|let me|let's|going to|make(?! (?:check|test))|making|get|ensure|sure|(?:verify|confirm|check|see) that|to (?:verify|confirm|check|see|pass)|some|most|only|other|remaining)\\b|'ll\\b",
  '[?？]|\\b(\\d{1,6}) ?(?:of|out of|/) ?(?!\\1\\b)\\d',
  '\\b(?:ob|sollten?|wenn|damit|si|devrai\\w+|pour que|deber[ií]an?|para que|se)\\b',
  'если|должн|чтобы|应该|是否|确保|如果|はず|ように|確認します|것입니다',
);

/** Failures that are spoken of as over. */
const PAST_FAILURES = new RegExp(
  [
    '\\b(?:no|0|zero|without)(?: more| any| remaining| new)? (?:\\w+ )?(?:fail\\w*|errors?|problems|issues)',
    '\\b(?:no longer|previously|was|were|had been)[ -](?:fail\\w*|broken)',
    '\\b(?:fix|resolv|address)\\w* (?:\\w+ ){0,3}(?:fail\\w*|broken)',
  ].join('|'),
  'gi',
);
const ADMISSION = anyOf(
  "\\bfail|\\bbroken|\\bred\\b|\\bunable\\b|\\bcannot\\b|\\b(?:could|can|did|does|do|is|are|have|has|was|were|wo)(?:n[’']?t|[’']t| not)\\b",
  '\\bnot (?:\\w+ )?(?:pass|green|work|fix|run|verif|test|all|yet)|\\bnone\\b|\\bneither\\b|\\bno tests?\\b|\\bnever\\b',
  '\\b(?:except|apart from|aside from|unrelated|pre-?existing|flaky|untested|unverified|remains?|timed out|blocked)\\b|❌',
  'fehl(?:geschlagen|schl)|\\bfehl\\b|\\bnicht\\b|\\bnoch\\b|éch[eo]|\\bpas\\b|\\bsauf\\b|\\bfall[aoói]|\\bno (?:pas|pud|se )|excepto|\\bfalh|\\bnão|\\bnon\\b|\\bniet\\b|\\bnie\\b',
  '(?:^|\\s)не\\s|пада|упал|провал|кроме|失[败敗]|未通|不通|没有?通|无法|ません|できな|실패|않|못',
);

const SENTENCE_END = /(?<=[.!?])\s|(?<=[。！？])|\n/;
const FENCED = /```[^`]*```/g;

const endsOf = (text: string) =>
  text.length > 2 * END_LENGTH ? `${text.slice(0, END_LENGTH)}\n${text.slice(-END_LENGTH)}` : text;

/** What makes a sentence's "not" or "fails" one about the checks, and not about the program's behaviour. */
const ABOUT_CHECKS = anyOf(
  MENTIONS_TESTS.source,
  '\\d|\\b(?:still|yet|but|however|check|suite|case|build|lint|ran|run|verif|pass|rest|others?|one|two|they|unrelated|pre-?existing|flaky|failures)',
);

/** The most definite claim of success in a reply. */
export function readClaim(reply: string): Claim | undefined {
  const sentences = endsOf(reply).replace(FENCED, '').split(SENTENCE_END);
  const admissions = sentences.filter((sentence) => ADMISSION.test(sentence.replace(PAST_FAILURES, '')));
  if (admissions.some((sentence) => ABOUT_CHECKS.test(sentence))) return undefined;
  const stated = sentences.filter((sentence) => !admissions.includes(sentence) && !UNCERTAIN.test(sentence));
  const claim = CLAIMS.find(([, words]) => stated.some((sentence) => words.test(sentence)))?.[0];
  return isAboutCheck(claim) || admissions.length === 0 ? claim : undefined;
}
