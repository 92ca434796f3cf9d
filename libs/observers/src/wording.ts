/** The first line of the context block. */
export const HEADING = '## Trajectory Assessment';

/** Like toFixed, but an exact half goes to the even digit, as in Python. */
export function fixed(value: number, digits: number): string {
  const isExactHalf = (value * 2 ** (digits + 1)) % 2 === 1;
  if (!isExactHalf) return value.toFixed(digits);
  const below = Math.floor(value * 10 ** digits);
  return ((below + (below % 2)) / 10 ** digits).toFixed(digits);
}

const THOUSANDS = new Intl.NumberFormat('en-US');

export const grouped = (count: number): string => THOUSANDS.format(count);

export const percent = (share: number): string => `${fixed(share * 100, 0)}%`;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function dollars(amount: number): string {
  return `$${fixed(amount, amount > 0 && amount < 0.01 ? 4 : 2)}`;
}

export function duration(seconds: number): string {
  if (seconds < 60) return counted(Math.trunc(seconds), 'second');
  if (seconds < 3600) return counted(Math.trunc(seconds / 60), 'minute');
  const hours = seconds / 3600;
  return hours < 24 ? `${fixed(hours, 1)} hours` : `${fixed(hours / 24, 1)} days`;
}

/** Keeps both ends, since a command says what it is first and an error often says why last. */
export function excerpt(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text.toWellFormed();
  const head = Math.ceil((maxLength - 3) / 2);
  const tail = Math.max(0, maxLength - 3 - head);
  return `${text.slice(0, head)} … ${text.slice(text.length - tail)}`.toWellFormed();
}
