// Type-check time of a generated Hono app with 200 forms, beside the same app in zod.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import process from 'node:process';
import { root } from '../scripts/environment.ts';
import { generateApp } from './generated-app.ts';
import { median, printTable } from './measure.ts';

const projects = { forms: generateApp('forms'), zod: generateApp('zod') };

const rows: (string | number)[][] = [['TypeScript', 'Forms, s', 'zod, s', 'Ratio']];
for (const [version, tool] of [
  ['7', 'typescript'],
  ['5.9', 'typescript5'],
] as const) {
  const time = (project: string): number => {
    const start = performance.now();
    execFileSync(process.execPath, [join(root, 'node_modules', tool, 'bin/tsc'), '-p', project], { stdio: 'inherit' });
    return (performance.now() - start) / 1000;
  };
  // The ratio is taken within a round, where the machine's mood is the same.
  const rounds = Array.from({ length: 21 }, () => ({ forms: time(projects.forms), zod: time(projects.zod) }));
  const figure = (of: (round: (typeof rounds)[number]) => number): string => median(rounds.map(of)).toFixed(2);
  rows.push([version, figure(({ forms }) => forms), figure(({ zod }) => zod), figure(({ forms, zod }) => forms / zod)]);
}
printTable(rows);
