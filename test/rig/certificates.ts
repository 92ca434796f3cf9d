import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { HOST } from './ports.ts';
import { needTools, runTool } from './tools.ts';

/** Writes `<name>.crt` and `<name>.key`, self-signed for the loopback address, and gives both as PEM text. */
export async function selfSigned(folder: string, name: string): Promise<{ cert: string; key: string }> {
  needTools('openssl');
  const [cert, key] = [join(folder, `${name}.crt`), join(folder, `${name}.key`)];
  await runTool('openssl', [
    ...['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-days', '2', '-subj', `/CN=${name}`],
    ...['-addext', `subjectAltName=IP:${HOST},DNS:localhost`, '-out', cert, '-keyout', key],
  ]);
  return { cert: await readFile(cert, 'utf8'), key: await readFile(key, 'utf8') };
}
