import { Check, Copy } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { ago, dateTime } from './format.ts';

export function TextBlock({ text }: { text: ReactNode }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what can scroll must be within the keyboard's reach
    <pre className="text-block" tabIndex={0}>
      {text}
    </pre>
  );
}

const COPIED_MS = 1500;

export function CopyButton({ text, what }: { text: string; what: string }) {
  const [outcome, setOutcome] = useState<'Copied' | 'Not allowed'>();
  // Browsers offer the clipboard on HTTPS and localhost only.
  if (!navigator.clipboard) return null;
  async function copy() {
    await navigator.clipboard.writeText(text).then(
      () => setOutcome('Copied'),
      () => setOutcome('Not allowed'),
    );
    setTimeout(() => setOutcome(undefined), COPIED_MS);
  }
  return (
    <button type="button" className="button quiet" onClick={copy}>
      {outcome === 'Copied' ? <Check /> : <Copy />}
      <span aria-live="polite">{outcome ?? 'Copy'}</span>
      <span className="for-readers">{what}</span>
    </button>
  );
}

const TICK_MS = 15_000;

/** The time, moving on by itself. */
export function useNow(): number {
  const [, setTick] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTick((tick) => tick + 1), TICK_MS);
    return () => clearInterval(timer);
  }, []);
  return Date.now();
}

export function Ago({ time }: { time: string }) {
  return (
    <time dateTime={time} title={dateTime(time)}>
      {ago(time, useNow())}
    </time>
  );
}

/** An observer's sentence, with what it puts between backticks set as code. */
export function Sentence({ text }: { text: string }) {
  return text.split(/`([^`\n]+)`/).map((part, index) =>
    // biome-ignore lint/suspicious/noArrayIndexKey: parts have no identity but their place
    index % 2 === 1 ? <code key={index}>{part}</code> : part,
  );
}
