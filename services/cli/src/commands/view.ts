import type { Command } from 'commander';

export function viewCommand(_program: Command): void {}
