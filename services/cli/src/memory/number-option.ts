import { InvalidArgumentError, Option } from 'commander';

/** The server checks the range. */
export function numberOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser((text) => {
    if (!/^(\d+\.?\d*|\.\d+)$/.test(text)) throw new InvalidArgumentError('It must be a number, 0 or more.');
    return Number(text);
  });
}
