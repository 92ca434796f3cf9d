import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { cached } from './cache.ts';
import { QUICK_JVM } from './java.ts';
import { answers, freePort, HOST } from './ports.ts';
import { type Server, startServer } from './server.ts';
import { needTools, runTool } from './tools.ts';

// Confluent's own server is not on Maven Central. Apicurio's is, and speaks Confluent's API under this path.
export const REGISTRY_VERSION = '2.3.1.Final';
export const REGISTRY_PATH = '/apis/ccompat/v6';
const NAME = `apicurio-registry-app-${REGISTRY_VERSION}`;

function fetchRegistry(): Promise<string> {
  return cached(NAME, async (folder) => {
    needTools('mvn', 'tar');
    const artifact = `-Dartifact=io.apicurio:apicurio-registry-app:${REGISTRY_VERSION}:tar.gz:all`;
    await runTool('mvn', ['-q', '-B', 'dependency:copy', artifact, '-DoutputDirectory=.'], folder);
    await runTool('tar', ['-xzf', `${NAME}-all.tar.gz`], folder);
    await rm(join(folder, `${NAME}-all.tar.gz`));
  });
}

/** A schema registry, with its database in a file so that it keeps its schemas across a restart. */
export async function startRegistry(): Promise<Server> {
  needTools('java');
  const jar = join(await fetchRegistry(), `${NAME}-runner.jar`);
  const port = await freePort();
  const url = `http://${HOST}:${port}${REGISTRY_PATH}`;
  return startServer('registry', url, () => ({
    command: 'java',
    args: [
      ...QUICK_JVM,
      `-Dquarkus.http.host=${HOST}`,
      `-Dquarkus.http.port=${port}`,
      '-Dquarkus.datasource.jdbc.url=jdbc:h2:file:./schemas;WRITE_DELAY=0;FILE_LOCK=FS',
      '-jar',
      jar,
    ],
    ready: () => answers(`${url}/subjects`),
  }));
}
