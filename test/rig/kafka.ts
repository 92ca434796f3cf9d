import { randomBytes } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { cached } from './cache.ts';
import { selfSigned } from './certificates.ts';
import { QUICK_JVM } from './java.ts';
import { freePort, HOST } from './ports.ts';
import { ServerProcess, startOrStop, stopAll } from './server-process.ts';
import { needTools, runTool } from './tools.ts';

export const KAFKA_VERSION = '4.4.0';
const USER = { username: 'trimtab', password: 'rig-secret' };

export interface KafkaOptions {
  /** Default 1. */
  readonly brokers?: number;
  /** Adds a listener that demands TLS with a client certificate, and SASL. */
  readonly secure?: boolean;
  /** Runs the JVM with its optimising compiler, as a benchmark must. */
  readonly fullSpeed?: boolean;
  readonly properties?: Readonly<Record<string, string | number | boolean>>;
}

export interface SecureListener {
  readonly url: string;
  readonly ssl: { readonly ca: string; readonly cert: string; readonly key: string };
  readonly username: string;
  readonly password: string;
}

export interface KafkaCluster {
  /** The brokers' addresses with commas between, as TRIMTAB_KAFKA_BROKERS takes them. */
  readonly url: string;
  /** By node id, from 0. */
  readonly nodes: readonly ServerProcess[];
  readonly secure: SecureListener | undefined;
  stop(): Promise<void>;
}

type Artifact = readonly [group: string, name: string, version: string];

/** Downloads Maven artifacts with their dependencies and a logger, and gives the class path. */
export async function fetchJars(name: string, artifacts: readonly Artifact[]): Promise<string> {
  const fetched = await cached(name, async (folder) => {
    needTools('mvn');
    const dependency = ([group, id, version]: Artifact) =>
      `<dependency><groupId>${group}</groupId><artifactId>${id}</artifactId><version>${version}</version></dependency>`;
    const pom = `<project><modelVersion>4.0.0</modelVersion>
      <groupId>trimtab</groupId><artifactId>rig</artifactId><version>1</version><dependencies>
      ${artifacts.map(dependency).join('')}${dependency(['org.slf4j', 'slf4j-simple', '1.7.36'])}
      </dependencies></project>`;
    await writeFile(join(folder, 'pom.xml'), pom);
    await runTool('mvn', ['-q', '-B', 'dependency:copy-dependencies', '-DoutputDirectory=lib'], folder);
  });
  return join(fetched, 'lib', '*');
}

/** Settings that every test broker has, in a process or a container. */
export function commonProperties(brokers: number) {
  return {
    'process.roles': 'broker,controller',
    'controller.listener.names': 'CONTROLLER',
    'inter.broker.listener.name': 'PLAINTEXT',
    'listener.security.protocol.map': 'PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SECURE:SASL_SSL',
    'auto.create.topics.enable': false,
    'offsets.topic.num.partitions': 1,
    'offsets.topic.replication.factor': brokers,
    'transaction.state.log.num.partitions': 1,
    'transaction.state.log.replication.factor': brokers,
    'transaction.state.log.min.isr': 1,
    'group.initial.rebalance.delay.ms': 0,
    'group.min.session.timeout.ms': 1000,
    'log.cleaner.dedupe.buffer.size': 4_000_000,
  };
}

async function secureListener(folder: string, url: string) {
  const [server, client] = await Promise.all([selfSigned(folder, 'server'), selfSigned(folder, 'client')]);
  await writeFile(join(folder, 'server.pem'), server.key + server.cert);
  const module = 'org.apache.kafka.common.security';
  const properties = {
    'ssl.keystore.type': 'PEM',
    'ssl.keystore.location': join(folder, 'server.pem'),
    'ssl.truststore.type': 'PEM',
    'ssl.truststore.location': join(folder, 'client.crt'),
    'listener.name.secure.ssl.client.auth': 'required',
    'listener.name.secure.sasl.enabled.mechanisms': 'PLAIN,SCRAM-SHA-256,SCRAM-SHA-512',
    'listener.name.secure.plain.sasl.jaas.config': `${module}.plain.PlainLoginModule required user_${USER.username}="${USER.password}";`,
    'listener.name.secure.scram-sha-256.sasl.jaas.config': `${module}.scram.ScramLoginModule required;`,
    'listener.name.secure.scram-sha-512.sasl.jaas.config': `${module}.scram.ScramLoginModule required;`,
  };
  const formatArgs = [256, 512].flatMap((bits) => [
    '--add-scram',
    `SCRAM-SHA-${bits}=[name=${USER.username},password=${USER.password}]`,
  ]);
  return { properties, formatArgs, listener: { url, ssl: { ca: server.cert, ...client }, ...USER } };
}

export async function startKafka(options: KafkaOptions = {}): Promise<KafkaCluster> {
  needTools('java');
  const { brokers = 1 } = options;
  const classPath = [
    '-cp',
    await fetchJars(`kafka-${KAFKA_VERSION}`, [['org.apache.kafka', 'kafka_2.13', KAFKA_VERSION]]),
  ];
  const address = async () => `${HOST}:${await freePort()}`;
  const addresses = await Promise.all(
    Array.from({ length: brokers }, async () => ({
      plain: await address(),
      controller: await address(),
      secure: await address(),
    })),
  );
  const clusterId = `A${randomBytes(16).toString('base64url').slice(1)}`;
  const jvm = [...(options.fullSpeed ? ['-Xmx1g', '-XX:+UseParallelGC'] : QUICK_JVM), ...classPath];
  let secure: SecureListener | undefined;

  const members = addresses.map((own, id) => {
    let starts = 0;
    const node: ServerProcess = new ServerProcess(`kafka-${id}`, () => ({
      command: 'java',
      args: [...jvm, 'kafka.Kafka', 'server.properties'],
      ready() {
        const before = starts;
        starts = node.output().split('Kafka Server started').length - 1;
        return starts > before;
      },
    }));
    async function start(): Promise<void> {
      const tls = options.secure ? await secureListener(node.folder, own.secure) : undefined;
      secure ??= tls?.listener;
      const advertised = `PLAINTEXT://${own.plain}${tls ? `,SECURE://${own.secure}` : ''}`;
      const properties = {
        ...commonProperties(brokers),
        'node.id': id,
        'controller.quorum.voters': addresses.map(({ controller }, voter) => `${voter}@${controller}`).join(),
        listeners: `${advertised},CONTROLLER://${own.controller}`,
        'advertised.listeners': advertised,
        'log.dirs': join(node.folder, 'data'),
        // A killed broker is noticed, and may register again, within seconds.
        'broker.heartbeat.interval.ms': 500,
        'broker.session.timeout.ms': brokers > 1 ? 4000 : 9000,
        // On a busy machine the quorum can take longer to form than the minute after which a broker gives up.
        'initial.broker.registration.timeout.ms': 600_000,
        ...tls?.properties,
        ...options.properties,
      };
      const lines = Object.entries(properties).map(([name, value]) => `${name}=${value}\n`);
      await writeFile(join(node.folder, 'server.properties'), lines.join(''));
      const format = ['kafka.tools.StorageTool', 'format', '-t', clusterId, '-c', 'server.properties'];
      await runTool('java', [...QUICK_JVM, ...classPath, ...format, ...(tls?.formatArgs ?? [])], node.folder);
      await node.start();
    }
    return { node, start };
  });

  const nodes = members.map(({ node }) => node);
  await startOrStop(nodes, () => Promise.all(members.map(({ start }) => start())));
  return { url: addresses.map(({ plain }) => plain).join(), nodes, secure, stop: () => stopAll(nodes) };
}
