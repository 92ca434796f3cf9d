import { RegExpParser } from '@eslint-community/regexpp';

// V8 does not say how much a search backtracks, so this runs the same search in a plain backtracking matcher.

const DONE = () => undefined;
const programs = new Map();
let text = '';
let at = 0;
let steps = 0;
/** Pairs of an instruction and a position to go back to. */
let choices = [];

/** An instruction gives the next one, or nothing when it fails. */
function run(first, from) {
  const outer = choices;
  choices = [];
  at = from;
  let step = first;
  while (step && step !== DONE) {
    steps++;
    step = step();
    if (!step && choices.length > 0) {
      at = choices.pop();
      step = choices.pop();
    }
  }
  choices = outer;
  return step === DONE;
}

function either(first, second) {
  return () => {
    choices.push(second, at);
    return first;
  };
}

/** One character or a boundary. V8 itself decides those, and each character's answer is kept. */
function leaf(node, next, { flags, backward }) {
  const native = new RegExp(node.raw, `${flags.replace(/[gyd]/g, '')}y`);
  const isWide = /[uv]/.test(flags);
  const known = new Map();
  const testAt = (index) => Object.assign(native, { lastIndex: index }).test(text);
  if (node.type === 'Assertion') return () => testAt(at) && next;
  return () => {
    const width = isWide && text.codePointAt(backward ? at - 2 : at) > 0xffff ? 2 : 1;
    const start = backward ? at - width : at;
    if (start < 0 || start >= text.length) return undefined;
    const code = width === 2 ? text.codePointAt(start) : text.charCodeAt(start);
    if (!known.has(code)) known.set(code, testAt(start));
    at = backward ? start : start + width;
    return known.get(code) && next;
  };
}

function repeat(node, next, options, count = 0) {
  if (count === node.max) return next;
  let body = null;
  const again = () => {
    const isLoop = node.max === Number.POSITIVE_INFINITY && count >= node.min;
    body ??= compile(node.element, isLoop ? choice : repeat(node, next, options, count + 1), options);
    return body;
  };
  const choice = node.greedy ? either(again, next) : either(next, again);
  return count < node.min ? again : choice;
}

function alternatives(node, next, options) {
  const sequence = ({ elements }) =>
    (options.backward ? elements : elements.toReversed()).reduce(
      (rest, element) => compile(element, rest, options),
      next,
    );
  return node.alternatives.map(sequence).reduceRight((rest, first) => either(first, rest));
}

function compile(node, next, options) {
  if (node.type === 'Quantifier') return repeat(node, next, options);
  if (node.type === 'Backreference') {
    return () => {
      const captured = text.slice(node.resolved.from, node.resolved.to);
      at += captured.length;
      return text.startsWith(captured, at - captured.length) && next;
    };
  }
  if (node.kind === 'lookahead' || node.kind === 'lookbehind') {
    const inner = alternatives(node, DONE, { ...options, backward: node.kind === 'lookbehind' });
    return () => {
      const from = at;
      const holds = run(inner, from) !== node.negate;
      at = from;
      return holds && next;
    };
  }
  if (node.type === 'CapturingGroup' && node.references.length > 0) {
    const note = (end, then) => () => Object.assign(node, { [end]: at }) && then;
    return note('from', alternatives(node, note('to', next), options));
  }
  return /Group$|Pattern/.test(node.type) ? alternatives(node, next, options) : leaf(node, next, options);
}

/** The steps of one `exec` from this `lastIndex`, and where it matched. */
export function countSteps(pattern, input, lastIndex) {
  const { source, flags, unicode, unicodeSets } = pattern;
  const key = `${flags}/${source}`;
  if (!programs.has(key)) {
    const tree = new RegExpParser().parsePattern(source, 0, source.length, { unicode, unicodeSets });
    programs.set(key, compile(tree, DONE, { flags }));
  }
  const program = programs.get(key);
  text = input;
  steps = 0;
  const first = pattern.global || pattern.sticky ? lastIndex : 0;
  const last = pattern.sticky ? Math.min(first, input.length) : input.length;
  for (let index = first; index <= last; index++) if (run(program, index)) return { steps, index };
  return { steps, index: undefined };
}
