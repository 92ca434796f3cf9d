import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { fullSuiteOnly } from './suite.ts';

/** What comes with Node, or with Linux and macOS. */
const ALWAYS_THERE = [process.execPath, 'node', 'npm', 'npx', 'sh', 'env', 'tar'];

/** This machine lacks something that a server needs. Tests skip on it, except in CI. */
export class UnavailableError extends Error {}

export function isOnPath(name: string): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, name)));
}

/** Asking is enough to leave a test to the full suite, so that none passes in a lesser form and is never run whole. */
export function hasTool(name: string): boolean {
  if (!ALWAYS_THERE.includes(name)) fullSuiteOnly(name);
  return isOnPath(name);
}

export function needTools(...names: string[]): void {
  const missing = names.filter((name) => !hasTool(name));
  if (missing.length > 0) throw new UnavailableError(`${missing.join(' and ')} must be on the PATH`);
}

/** Runs a command to its end, and gives its output. */
export async function runTool(command: string, args: readonly string[], cwd?: string): Promise<string> {
  if (!ALWAYS_THERE.includes(command) && !command.includes('/')) fullSuiteOnly(command);
  try {
    return (await promisify(execFile)(command, args, { cwd, maxBuffer: 64 * 1024 * 1024 })).stdout;
  } catch (error) {
    const { message, stdout = '' } = error as Error & { stdout?: string };
    throw new Error(`${message}\n${stdout.slice(-2000)}`);
  }
}

/** The part of vitest's test context that the rig uses. */
export interface TestContext {
  skip(note?: string): never;
}

/** Gives what was started, or skips the test with the reason when this machine cannot. With CI=true it fails. */
export async function orSkip<T>(ctx: TestContext, starting: Promise<T>): Promise<T> {
  try {
    return await starting;
  } catch (error) {
    if (error instanceof UnavailableError && process.env.CI !== 'true') ctx.skip(error.message);
    throw error;
  }
}
