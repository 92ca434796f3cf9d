import type { Command } from 'commander';

export function deadLettersCommand(_program: Command): void {}
