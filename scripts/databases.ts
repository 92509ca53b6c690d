import { execFile } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import { environment, root } from './environment.ts';
import { startServer, wrangler } from './server.ts';

export interface Result {
  passed: number;
  failures: string[];
}

const RUNTIMES: Record<string, 'node' | 'bun' | 'workerd'> = {
  libsql: 'node',
  'bun-sqlite': 'bun',
  d1: 'workerd',
  'durable-object': 'workerd',
  pg: 'node',
  'postgres-js': 'node',
  'bun-sql': 'bun',
  mysql: 'node',
};

/** Each driver on Drizzle 0.45, and with `@1` on Drizzle 1.0. */
export const TARGETS: string[] = Object.keys(RUNTIMES).flatMap((driver) => [driver, `${driver}@1`]);

// Far from UTC, to show any value that goes by the host's clock.
const TZ = 'America/Los_Angeles';

const WRANGLER_CONFIG = `name = "databases"
main = "main.js"
compatibility_date = "2026-12-01"
d1_databases = [{ binding = "D1", database_name = "databases", database_id = "databases" }]
durable_objects = { bindings = [{ name = "STORE", class_name = "Store" }] }
migrations = [{ tag = "v1", new_sqlite_classes = ["Store"] }]
`;

/** Runs the tests that every database must pass. ONLY narrows them by name. */
export async function runTarget(target: string): Promise<Result> {
  if (!TARGETS.includes(target)) throw new Error(`The targets are: ${TARGETS.join(', ')}.`);
  const [driver = '', line] = target.split('@');
  const runtime = RUNTIMES[driver];
  const folder = join('.cache/databases', target);
  const outfile = join(root, folder, 'main.js');
  mkdirSync(join(root, folder), { recursive: true });
  buildSync({
    absWorkingDir: root,
    entryPoints: [`test/launchers/database-${runtime === 'workerd' ? 'worker' : 'command'}.ts`],
    outfile,
    bundle: true,
    format: 'esm',
    packages: 'external',
    alias: line ? { 'drizzle-orm': 'drizzle-orm1' } : {},
  });
  if (runtime === 'workerd') return runOnWorkerd(driver, folder);
  const program = runtime === 'bun' ? 'bun' : process.execPath;
  const options = { cwd: root, env: { ...environment, TZ }, maxBuffer: 2 ** 26 };
  const { stdout } = await promisify(execFile)(program, [outfile, driver], options);
  return JSON.parse(stdout.trim().split('\n').at(-1) as string);
}

async function runOnWorkerd(driver: string, folder: string): Promise<Result> {
  const config = join(folder, 'wrangler.toml');
  writeFileSync(join(root, config), WRANGLER_CONFIG);
  const server = await startServer(wrangler(config), { TZ });
  try {
    const query = new URLSearchParams({ driver, only: process.env.ONLY ?? '' });
    return (await (await fetch(`${server.url}/run?${query}`)).json()) as Result;
  } catch (cause) {
    throw new Error(server.output(), { cause });
  } finally {
    await server.stop();
  }
}
