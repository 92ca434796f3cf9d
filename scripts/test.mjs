import { runTool } from './run.mjs';

runTool('vitest', ['run', ...process.argv.slice(2).filter((argument) => argument !== '--all')]);
