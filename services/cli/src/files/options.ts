import { Option } from 'commander';

// The formats are spelled out, since importing their library would slow every command's start.
export const WRITTEN_FORMATS = ['events', 'jsonl-log', 'atif'] as const;

export const sessionOption = () =>
  new Option('--session <id>', 'only this session of the file, with its child sessions');
