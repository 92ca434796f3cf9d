import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { HOST } from '../../rig/index.ts';

/** Stands in front of a port. `passes` decides on each chunk, and a connection that loses one stays silent for good. */
export async function startRelay(targetPort: number, passes: (chunk: Buffer) => boolean) {
  const sockets = new Set<Socket>();
  const server = createServer((client) => {
    const upstream = connect(targetPort, HOST);
    let isSilent = false;
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ] as const) {
      sockets.add(from.setNoDelay());
      from.on('error', () => {});
      from.on('close', () => isSilent || to.destroy());
      from.on('data', (chunk: Buffer) => {
        isSilent ||= !passes(chunk);
        if (!isSilent) to.write(chunk);
      });
    }
  });
  await once(server.listen(0, HOST), 'listening');
  return {
    port: (server.address() as AddressInfo).port,
    stop() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
