import type { Message } from './trajectory.ts';

const MAX_ERRORS = 20;
const MAX_ERROR_LENGTH = 160;
const TELLING = /error|exception|fail|fatal|denied|not found|no such|cannot|invalid|timed? ?out/i;

/** The line that names the error, without the paths, numbers and quoted values that differ between repeats. */
export function errorPattern(output: string): string {
  const lines = output
    .split('\n')
    .map((line) => line.slice(0, 1000).trim())
    .filter((line) => /\p{L}/u.test(line));
  // A Python traceback names its error last; most other tools name it first.
  const lastFirst = output.includes('Traceback (most recent call last)');
  const line = (lastFirst ? lines.toReversed() : lines).find((text) => TELLING.test(text)) ?? lines[0];
  return (line ?? '(no output)')
    .replace(/(?<!\w)(['"`]).*?\1(?!\w)/g, '$1…$1')
    .replace(/(?<!\S)[^\s/]*\/[^\s:,]+/g, '<path>')
    .replace(/\b(?=[\da-f-]*\d)(?:0x)?[\da-f-]{8,}\b|\b\d+(?:\.\d+)*/gi, '<n>')
    .slice(0, MAX_ERROR_LENGTH)
    .toWellFormed();
}

/** A run's distinct errors, in the order they came. */
export function errorsOf(messages: readonly Message[]): { tool: string; error: string }[] {
  const found = new Map<string, { tool: string; error: string }>();
  for (const { is_error, name, text } of messages) {
    if (!is_error) continue;
    const error = errorPattern(text);
    if (found.set(`${name}\n${error}`, { tool: name, error }).size === MAX_ERRORS) break;
  }
  return [...found.values()];
}
