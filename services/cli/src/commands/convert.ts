import type { Command } from 'commander';

export function convertCommand(_program: Command): void {}
