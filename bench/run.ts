// Runs the benchmarks that the arguments name, or all of them.
import { execFileSync } from 'node:child_process';
import process from 'node:process';
import { environment, root } from '../scripts/environment.ts';

const EVERYWHERE = [['node'], ['deno', 'run', '--allow-all'], ['bun']];
const ON_WORKERD = ['node'];
const BENCHMARKS: Record<string, string[][]> = {
  request: [...EVERYWHERE, ON_WORKERD],
  validation: EVERYWHERE,
  file: EVERYWHERE,
  database: [['node']],
  http: [['node']],
  start: [['node']],
  photo: [['node']],
  upload: [['node']],
  memory: [['node']],
  'type-check': [['node']],
};

const chosen = process.argv.slice(2);
for (const name of chosen.length > 0 ? chosen : Object.keys(BENCHMARKS)) {
  const commands = BENCHMARKS[name];
  if (!commands) throw new Error(`The benchmarks are: ${Object.keys(BENCHMARKS).join(', ')}.`);
  for (const command of commands) {
    const [program = '', ...args] = command;
    const runtime = command === ON_WORKERD ? 'workerd' : program;
    console.log(`## ${name}${commands.length > 1 ? `, on ${runtime}` : ''}\n`);
    execFileSync(program, [...args, `bench/${name}.ts`, runtime], { cwd: root, env: environment, stdio: 'inherit' });
  }
}
