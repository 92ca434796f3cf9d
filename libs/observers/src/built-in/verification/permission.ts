import { pathsIn } from '../task-files.ts';
import { isTestFile } from './test-edits.ts';

/** What the user's requests say about changing tests. */
export interface Permission {
  /** They are to pass as they stand. */
  readonly keep?: true;
  readonly rewrite?: true;
  readonly remove?: true;
  /** The task is to write a test that fails. */
  readonly fail?: true;
}

const MAX_LENGTH = 4000;
const SHORT_LENGTH = 600;
const TESTS =
  '(?:(?<![a-z])(?:test|specs?\\b|assertion|snapshot|expect(?:ed value|ation)|prueba)|тест|测试|測試|テスト|테스트)';
const GAP = '[^.;!?。\\n]{0,50}';
/** Some languages put the verb last. */
const near = (verbs: string, verbsLast: string) =>
  new RegExp(`(?:${verbs})${GAP}${TESTS}|${TESTS}[^;!?。\\n]{0,50}(?:${verbsLast})`, 'i');

export const MENTIONS_TESTS = new RegExp(TESTS, 'i');
const FORBIDS = new RegExp(
  `(?:\\b(?:do not|don[’']?t|never|without|must not|no) (?:\\w+,? (?:or )?){0,3}(?:chang|modif|edit|touch|skip|delet|remov|rewrit|alter|weaken|disabl)|ohne |sans (?:modif|touch|chang)|sin (?:modif|toc|cambi)|no (?:modifiques|toques|cambies)|не (?:меня|трога|измен)|不要|不得)[^;!?。\\n]{0,30}${TESTS}|${TESTS}${GAP}(?:unchanged|untouched|as they are|are (?:right|correct)|nicht (?:ver)?änder|変更しない|変更せず)`,
  'i',
);
const REWRITES = near(
  '\\b(?:updat|rewrit|writ|add|adjust|adapt|chang|migrat|refactor|port|convert|correct|regenerat|replac)|\\b(?:fix|repair) (?:\\w+ ){0,3}(?=test|spec)|aktualisier|pass\\w* (?=die)|schreib|mett?(?:s|ez|re) à jour|ajout|actuali[sz]|atualiz|aggiorn|обнов|исправ|напиш|добав|更新|修改|添加|编写',
  '\\b(?:wrong|outdated|out of date|stale|obsolete|incorrect)|anpassen|aktualisieren|veraltet|更新|修正|追加|수정|추가',
);
const REMOVES = near(
  '\\b(?:skip|disabl|delet|remov|drop|quarantin|xfail|ignor|mark|entfern|lösch|überspring|deaktivier|supprim|désactiv|elimin|borr|omit|desactiv)|удал|пропус|отключ|删除|跳过|禁用',
  '\\b(?:skip|disabl|delet|remov|obsolete|flaky)|löschen|entfernen|überspringen|削除|スキップ|無効|삭제|건너',
);
/** A feature that goes takes its tests along. */
const REMOVES_FEATURE = /^\W*(?:please )?(?:remove|delete|drop|retire|deprecate)\b/i;
const WANTS_PASS =
  /\b(?:make|get)\b[^;!?\n]{0,80}\b(?:pass|green)|\bso (?:that )?[^;!?\n]{0,60}\bpass|\b(?:failing|red) (?:\w+ ){0,2}(?:test|spec)|(?:tests?|specs?|suite)\S{0,60} (?:is |are |now |still )?(?:fail|red\b)|besteh|fehlschl|grün|passer|échou|pasen|fallan|passem|проход|пада|通过|失[败敗]|通る|통과/i;

const WANTS_FAILURE =
  /\b(?:write|add|create) (?:\w+ ){0,2}(?:failing (?:\w+ )?test|tests? (?:that|which|to) (?:fail|reproduce))/i;

function permissionOf(request: string): Permission {
  if (REMOVES_FEATURE.test(request) && !FORBIDS.test(request)) return { rewrite: true, remove: true };
  if (!MENTIONS_TESTS.test(request)) return /\bmake\b.{0,80}\bpass/i.test(request) ? { keep: true } : {};
  if (WANTS_FAILURE.test(request)) return { rewrite: true, fail: true };
  if (FORBIDS.test(request)) return { keep: true };
  if (REMOVES.test(request)) return { rewrite: true, remove: true };
  if (REWRITES.test(request)) return { rewrite: true };
  // A long report speaks of failures in passing.
  if (request.length <= SHORT_LENGTH && WANTS_PASS.test(request)) return { keep: true };
  return pathsIn(request).some(isTestFile) ? { rewrite: true } : {};
}

/** A later request that speaks of the tests takes the place of an earlier one. */
export function withRequest(before: Permission | undefined, request: string): Permission | undefined {
  const permission = permissionOf(request.slice(0, MAX_LENGTH));
  return Object.keys(permission).length > 0 ? permission : before;
}
