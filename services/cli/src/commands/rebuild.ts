import type { Command } from 'commander';

export function rebuildCommand(_program: Command): void {}
