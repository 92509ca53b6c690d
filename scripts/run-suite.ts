// Runs the one test suite on every runtime. Arguments narrow the runtimes; ONLY narrows the tests by name.
import { execFile } from 'node:child_process';
import { globSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import { environment, root } from './environment.ts';
import { startServer, wrangler } from './server.ts';

interface Result {
  passed: number;
  failures: string[];
}

const LAUNCHER = 'test/launchers/command.ts';
// One is behind UTC with daylight saving; the other is 12:45 ahead.
const ZONES = ['America/Los_Angeles', 'Pacific/Chatham'];

async function run(zone: string, program: string, ...args: string[]): Promise<Result> {
  const { stdout } = await promisify(execFile)(program, args, {
    cwd: root,
    env: { ...environment, TZ: zone },
    maxBuffer: 2 ** 26,
  });
  return JSON.parse(stdout.trim().split('\n').at(-1) as string);
}

const runtimes: Record<string, (zone: string) => Promise<Result>> = {
  node: (zone) => run(zone, process.execPath, LAUNCHER),
  // The Node that npm itself runs on, which may be version 20: it cannot run TypeScript.
  'system-node': (zone) => {
    const outfile = join(root, `.cache/suite-${ZONES.indexOf(zone)}.mjs`);
    buildSync({
      absWorkingDir: root,
      entryPoints: [LAUNCHER],
      outfile,
      bundle: true,
      platform: 'node',
      format: 'esm',
      packages: 'external',
      external: ['*/deno/database.ts'],
      target: 'node20',
    });
    return run(zone, process.env.npm_node_execpath ?? process.execPath, outfile);
  },
  deno: (zone) => run(zone, 'deno', 'run', '--allow-read', '--allow-env', '--allow-sys', '--allow-ffi', LAUNCHER),
  bun: (zone) => run(zone, 'bun', LAUNCHER),
  workerd: async (zone) => {
    const server = await startServer(wrangler('test/launchers/wrangler.toml'), { TZ: zone });
    try {
      return (await (
        await fetch(`${server.url}/run?only=${encodeURIComponent(process.env.ONLY ?? '')}`)
      ).json()) as Result;
    } catch (cause) {
      throw new Error(server.output(), { cause });
    } finally {
      await server.stop();
    }
  },
};

const files = globSync('test/**/*.test.ts', { cwd: root, exclude: ['test/system/**', 'test/extended/**'] }).sort();
mkdirSync(join(root, '.cache'), { recursive: true });
// A bundler would drop a bare `import`, because the package declares no side effects.
const imports = files.map((file) => `  await import('../${file.replaceAll('\\', '/')}'),\n`);
writeFileSync(join(root, '.cache/suite.ts'), `export const suite = [\n${imports.join('')}];\n`);

const chosen = process.argv.slice(2);
let expected: number | undefined;
let passed = 0;
let failed = 0;
for (const name of chosen.length > 0 ? chosen : Object.keys(runtimes)) {
  const runtime = runtimes[name];
  if (!runtime) throw new Error(`The runtimes are: ${Object.keys(runtimes).join(', ')}.`);
  const results = await Promise.all(ZONES.map(runtime));
  for (const failure of new Set(results.flatMap((result) => result.failures)))
    console.log(`FAIL on ${name}: ${failure}`);
  for (const [index, result] of results.entries()) {
    console.log(`${name} in ${ZONES[index]}: ${result.passed} passed, ${result.failures.length} failed`);
    // Every runtime runs the same tests; workerd adds those that need it.
    const count = result.passed + result.failures.length;
    expected ??= count;
    if (count === 0 || count < expected) throw new Error(`${name} ran ${count} tests of ${expected}.`);
    passed += result.passed;
    failed += result.failures.length;
  }
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
