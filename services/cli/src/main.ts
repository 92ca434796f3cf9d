#!/usr/bin/env node
import { AGENTS, runHook } from '@trimtab/hook';

// A hook runs before an agent's every step, so it is reached without loading the other commands.
const [command, agentName, ...flags] = process.argv.slice(2);
const agent = AGENTS.find(({ name }) => name === agentName);
const isHook = command === 'hook' && agent && !flags.includes('--help') && !flags.includes('-h');
// This file is built as CommonJS, which has no top-level await.
void (isHook ? runHook(agent, flags) : import('./program.ts').then(({ runProgram }) => runProgram()));
