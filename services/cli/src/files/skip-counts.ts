const MAX_REASONS = 20;

/** Counts by reason, with the first place where each came up. */
export class SkipCounts {
  readonly list: { reason: string; count: number; first: string }[] = [];

  add(reason: string, location: string): void {
    const known = this.list.find((entry) => entry.reason === reason);
    if (known) known.count++;
    else if (this.list.length < MAX_REASONS || reason === 'other reasons')
      this.list.push({ reason, count: 1, first: location });
    else this.add('other reasons', location);
  }

  describe(noun: string): string[] {
    return this.list.map(
      ({ reason, count, first }) =>
        `Skipped ${counted(count, noun)}: ${reason} (${count > 1 ? 'first: ' : ''}${first})`,
    );
  }
}

export const counted = (count: number, noun: string) =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
