// Serves the example on the runtime that the argument names. PORT and DATA_DIR move it and its data.
import { spawn } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { environment, root } from './environment.ts';
import { examples } from './examples.ts';

const [runtime = 'cloudflare', ...more] = process.argv.slice(2);
const { PORT = '8787', DATA_DIR = join(root, '.data', runtime) } = process.env;
const [program = '', ...args] = examples[runtime]?.(Number(PORT), DATA_DIR) ?? [];

mkdirSync(DATA_DIR, { recursive: true });
const server = spawn(program, [...args, ...more], {
  cwd: root,
  env: { ...environment, PORT, DATA_DIR },
  stdio: 'inherit',
});
for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => server.kill(signal));
server.on('exit', (code) => process.exit(code ?? 0));
