import { deriveId } from '@trimtab/events';
import { type CallText, type DescribedCall, distinctWords, isJsonText } from '@trimtab/observers';
import { answeringEdit, type Edit } from './edits.ts';
import { GAP, isIdentifier, tokensOf, withGaps, withoutIdentifiers, withoutValues } from './particulars.ts';

const MAX_SHOWN_LENGTH = 400;
const MIN_WORD_LENGTH = 3;
const MAX_VALUE_WORDS = 12;

export interface Call extends DescribedCall {
  readonly output: string;
  /** Undefined when it worked, or failed with an error too general to have one fix. */
  readonly error: string | undefined;
}

/** One thing that a run did about an error. Runs that did the same thing have a step with the same key. */
export interface Step extends CallText {
  /** A look-up found what the call lacked, an action changed its surroundings, and an edit changed the call. */
  readonly kind: 'look-up' | 'action' | 'edit';
  readonly key: string;
  /** What a look-up showed. */
  readonly showed?: string;
  readonly edit?: Edit;
}

/** A look-up with no output to show. */
export const isBare = ({ kind, showed }: { kind: Step['kind']; showed?: string | undefined }) =>
  kind === 'look-up' && showed === undefined;

const keyOf = (...parts: string[]) => deriveId(...parts.map((part) => part.toLowerCase())).slice(0, 16);

function stepOf(kind: Step['kind'], call: CallText, shape: string): Step {
  return { kind, key: keyOf(kind, call.tool, shape), tool: call.tool, text: withoutIdentifiers(call.text) };
}

const shapeOf = (text: string) =>
  isJsonText(text) ? withoutValues(text) : withoutIdentifiers(text.replace(/ ?;$/, ''));

/** A command's program and its first flag, such as `find -name`. */
const wayOf = (text: string) => `${text.split(' ')[0]} ${/ -\w+/.exec(text)?.[0] ?? ''}`;

/** What was changed in the call, if that can be told and is not one run's own value. */
export function editStep(failed: Call, later: Call): Step | undefined {
  if (later.tool !== failed.tool) {
    const program = isJsonText(later.text) ? '' : (later.text.split(' ')[0] as string);
    return { ...stepOf('edit', later, program), edit: { removed: failed.tool, added: later.tool } };
  }
  const edit = later.isLong ? undefined : answeringEdit(failed, later, failed.error ?? '');
  if (!edit || tokensOf(`${edit.removed} ${edit.added}`).some(({ text }) => isIdentifier(text)))
    return undefined;
  return { ...stepOf('edit', later, `${edit.removed}\n${edit.added}`), edit };
}

const hasPartOf = (words: readonly string[], others: readonly string[]) =>
  words.some((word) => word.length > MIN_WORD_LENGTH && others.some((other) => other.includes(word)));

/** What such a call did lies in its own words, which are its task's. */
const isProse = ({ text }: CallText) =>
  isJsonText(text) && text.split('"').some((value) => value.split(' ').length > MAX_VALUE_WORDS);

/** The calls that may have changed why the call failed. A path that it names is left open, as in `chmod +x …`. */
export function actionSteps(failed: Call, between: readonly Call[]): Step[] {
  const actions = between.filter((call) => !call.failed && call.effect !== 'read');
  const errorWords = distinctWords(failed.error ?? '');
  const namesError = ({ text }: Call) => hasPartOf(errorWords, distinctWords(text));
  // Where the run has also rewritten its own work, that is the likelier cause.
  const rewrote = actions.some(({ isLong }) => isLong);
  const paths = new Set(
    tokensOf(failed.text).flatMap(({ text }) => (/[./]./.test(text) ? text.replace(/^\.\//, '') : [])),
  );
  return actions
    .flatMap((call) => (call.isLong ? call.commands.map((text) => ({ ...call, text })) : call))
    .filter((call) => !isProse(call) && (!rewrote || namesError(call)))
    .map((call) => {
      const open = withGaps(call.text, (token) => !paths.has(token.replace(/^\.\//, '')));
      // An edit of a file is the same step only if it writes the same thing.
      return stepOf(
        'action',
        call,
        call.effect === 'change' && /"(?:\w*path|file\w*)":/.test(open) ? open : shapeOf(open),
      );
    });
}

/** The whole of a short output. Of a long one, the lines with the words, or else each of its words once. */
function excerptWith(output: string, words: readonly string[]): string {
  const lines = output.trim().split('\n');
  const whole = lines.map((line) => line.trim()).join('\n');
  if (whole.length <= MAX_SHOWN_LENGTH) return whole;
  const telling = lines.filter((line) => distinctWords(line, Infinity).some((word) => words.includes(word)));
  const text = telling.slice(0, 3).join('\n');
  if (text.length <= MAX_SHOWN_LENGTH) return text;
  const compact = [...new Set(text.match(/[\p{L}\p{N}_./-]{2,}/gu))].join(' ');
  return compact.length <= MAX_SHOWN_LENGTH
    ? compact
    : compact.slice(0, MAX_SHOWN_LENGTH).replace(/\S*$/, GAP);
}

/**
 * The calls whose output holds a word that the working call is the first to use. Each gives two steps, with and
 * without what it showed, since runs may agree on where to look and yet see different things.
 */
export function lookUpSteps(
  failed: Call,
  between: readonly Call[],
  worked: Call,
  edit: Edit | undefined,
): Step[] {
  const known = new Set(distinctWords(failed.text));
  const newWords = distinctWords(edit?.added ?? worked.text).filter(
    (word) => word.length >= MIN_WORD_LENGTH && !known.has(word),
  );
  const isBlamed = !!edit?.removed && !!failed.error?.includes(edit.removed);
  return between.flatMap((call) => {
    if (call.failed || call.isLong || call.effect === 'change') return [];
    const asked = distinctWords(call.text);
    const shown = new Set(distinctWords(call.output, Infinity));
    const found = newWords.filter((word) => shown.has(word) && !asked.includes(word));
    if (found.length === 0) return [];
    const step = stepOf('look-up', call, shapeOf(call.text));
    // Runs that look different names up in the same way agree on the way.
    const way = isBlamed && !isJsonText(call.text) ? stepOf('look-up', call, wayOf(call.text)) : step;
    const showed = excerptWith(call.output, found).toWellFormed();
    // An output that names a record is about that record.
    if (withoutIdentifiers(showed) !== showed) return [way];
    return [way, { ...step, key: keyOf(step.key, showed), showed }];
  });
}
