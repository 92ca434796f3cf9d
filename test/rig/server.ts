import { type Launch, ServerProcess, startOrStop } from './server-process.ts';

export type Server = ServerProcess & { readonly url: string };

export async function startServer(
  name: string,
  url: string,
  describe: (folder: string) => Launch,
): Promise<Server> {
  const server = Object.assign(new ServerProcess(name, describe), { url });
  await startOrStop([server]);
  return server;
}
