import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { environment, root } from './environment.ts';

export interface Server {
  readonly url: string;
  readonly pid: number;
  /** What it has printed so far. */
  output(): string;
  stop(): Promise<void>;
}

export type Command = (port: number, scratch: string) => string[];

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

export function wrangler(config: string): Command {
  return (port, scratch) => [
    'wrangler',
    'dev',
    '-c',
    config,
    '--ip',
    '127.0.0.1',
    '--port',
    `${port}`,
    '--inspector-port',
    '0',
    '--persist-to',
    scratch,
  ];
}

/** Starts a server on a free loopback port, with a scratch folder for its data, and waits until it answers. */
export async function startServer(
  command: Command,
  env: Record<string, string> = {},
  cwd: string = root,
): Promise<Server> {
  const port = await freePort();
  const scratch = mkdtempSync(join(tmpdir(), 'fetch-api-forms-'));
  const [program = '', ...args] = command(port, scratch);
  const child = spawn(program, args, {
    cwd,
    env: { ...environment, PORT: `${port}`, DATA_DIR: scratch, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const exited = once(child, 'exit');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk;
    });
  }
  const server: Server = {
    url: `http://127.0.0.1:${port}`,
    pid: child.pid as number,
    output: () => output,
    async stop() {
      child.kill();
      await exited;
      rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
    },
  };
  for (let tries = 0; tries < 300 && child.exitCode === null; tries++) {
    const response = await fetch(server.url, { signal: AbortSignal.timeout(10_000) }).catch(() => undefined);
    await response?.body?.cancel();
    if (response) return server;
    await setTimeout(200);
  }
  await server.stop();
  throw new Error(`${program} did not start:\n${output}`);
}
