// Type-check time of generated Hono apps of 200 routes, beside the same apps in zod.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import process from 'node:process';
import { root } from '../scripts/environment.ts';
import { generateApp } from './generated-app.ts';
import { median, printTable } from './measure.ts';

const APPS = {
  Bodies: { forms: generateApp('forms'), zod: generateApp('zod') },
  'Whole routes': { forms: generateApp('forms-routes'), zod: generateApp('zod-routes') },
};
const COMPILERS = { 7: 'typescript', 5.9: 'typescript5' };

function time(tool: string, project: string): number {
  const start = performance.now();
  execFileSync(process.execPath, [join(root, 'node_modules', tool, 'bin/tsc'), '-p', project], { stdio: 'inherit' });
  return (performance.now() - start) / 1000;
}

const rows: (string | number)[][] = [['App', 'TypeScript', 'Forms, s', 'zod, s', 'Ratio']];
for (const [app, projects] of Object.entries(APPS)) {
  for (const [version, tool] of Object.entries(COMPILERS)) {
    // The ratio is taken within a round, where the machine's mood is the same.
    const rounds = Array.from({ length: 7 }, () => ({
      forms: time(tool, projects.forms),
      zod: time(tool, projects.zod),
    }));
    const figure = (of: (round: (typeof rounds)[number]) => number): string => median(rounds.map(of)).toFixed(2);
    rows.push([
      app,
      version,
      figure(({ forms }) => forms),
      figure(({ zod }) => zod),
      figure(({ forms, zod }) => forms / zod),
    ]);
  }
}
printTable(rows);
