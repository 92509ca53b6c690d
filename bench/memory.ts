// Time and peak memory of large and hostile requests. Each case runs in a process of its own, with a 128 MB heap.
import { execFileSync } from 'node:child_process';
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { environment, root } from '../scripts/environment.ts';
import { median, printTable } from './measure.ts';
import { cases } from './memory-cases.ts';

const RUNTIMES: Record<string, string[]> = {
  node: ['--max-old-space-size=128'],
  // Bun has no cap on its heap.
  bun: [],
  deno: ['run', '--allow-all', '--v8-flags=--max-old-space-size=128'],
};

const file = join(root, '.cache/bench/body');
mkdirSync(join(root, '.cache/bench'), { recursive: true });

const rows: (string | number)[][] = [
  [
    'Request',
    'Body, MB',
    'Answer',
    ...Object.keys(RUNTIMES).flatMap((name) => [`${name}, ms`, 'Peak growth, MB', '÷ body']),
  ],
];
for (const [name, { body, headers, answer }] of Object.entries(cases)) {
  writeFileSync(file, body());
  const megabytes = statSync(file).size / 1e6;
  const measured = Object.entries(RUNTIMES).flatMap(([runtime, flags]) => {
    const runs = [1, 2, 3].map(() =>
      JSON.parse(
        execFileSync(runtime, [...flags, 'bench/memory-run.ts', file, JSON.stringify(headers)], {
          cwd: root,
          env: environment,
          encoding: 'utf8',
        }),
      ),
    );
    if (runs.some((run) => run.answer !== answer)) throw new Error(`${name} gave ${runs[0].answer} on ${runtime}.`);
    const growth = median(runs.map((run) => run.growth)) / 1e6;
    return [
      median(runs.map((run) => run.ms)).toFixed(0),
      growth.toFixed(1),
      megabytes > 1 ? (growth / megabytes).toFixed(1) : '',
    ];
  });
  rows.push([name, megabytes.toFixed(2), answer, ...measured]);
}
printTable(rows);
