#!/usr/bin/env node
import { AGENTS, runHook } from '@trimtab/hook';

// The local warehouse holds one of libuv's threads for each statement. The size is read at the pool's first use.
const MIN_POOL_THREADS = 10;

// A hook runs before an agent's every step, so it is reached without loading the other commands.
const [command, agentName, ...flags] = process.argv.slice(2);
const agent = AGENTS.find(({ name }) => name === agentName);
const isHook = command === 'hook' && agent && !flags.includes('--help') && !flags.includes('-h');
if (!isHook)
  process.env.UV_THREADPOOL_SIZE = String(
    Math.max(MIN_POOL_THREADS, Number(process.env.UV_THREADPOOL_SIZE) || 0),
  );
// This file is built as CommonJS, which has no top-level await.
void (isHook ? runHook(agent, flags) : import('./program.ts').then(({ runProgram }) => runProgram()));
