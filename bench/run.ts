// Runs the benchmarks that the arguments name, or all of them.
import { execFileSync } from 'node:child_process';
import process from 'node:process';
import { environment, root } from '../scripts/environment.ts';

const EVERYWHERE = [['node'], ['deno', 'run', '--allow-all'], ['bun']];
const BENCHMARKS: Record<string, string[][]> = {
  validation: EVERYWHERE,
  file: EVERYWHERE,
  http: [['node']],
  photo: [['node']],
  memory: [['node']],
  'type-check': [['node']],
};

const chosen = process.argv.slice(2);
for (const name of chosen.length > 0 ? chosen : Object.keys(BENCHMARKS)) {
  const commands = BENCHMARKS[name];
  if (!commands) throw new Error(`The benchmarks are: ${Object.keys(BENCHMARKS).join(', ')}.`);
  for (const [program = '', ...args] of commands) {
    console.log(`## ${name}${commands.length > 1 ? `, on ${program}` : ''}\n`);
    execFileSync(program, [...args, `bench/${name}.ts`], { cwd: root, env: environment, stdio: 'inherit' });
  }
}
