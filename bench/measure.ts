import { readFileSync } from 'node:fs';

export type Task = () => unknown;

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] as number;
}

/** Keeps results alive, so that no engine can skip the work. */
export const sink: unknown[] = [];

async function time(task: Task, count: number, waits: boolean): Promise<number> {
  const start = performance.now();
  if (waits) for (let index = 0; index < count; index++) sink[0] = await task();
  else repeat(task, count);
  return (performance.now() - start) / count;
}

function repeat(task: Task, count: number): void {
  for (let index = 0; index < count; index++) sink[0] = task();
}

/** The median milliseconds of each task. They take turns, so that a slow moment of the machine hits all alike. */
export async function compare(tasks: Record<string, Task>, rounds = 15, sliceMs = 25): Promise<Record<string, number>> {
  const runs = [];
  for (const [name, task] of Object.entries(tasks)) {
    const waits = task() instanceof Promise;
    let count = 1;
    while ((await time(task, count, waits)) * count < sliceMs) count *= 2;
    runs.push({ name, task, waits, count, times: [] as number[] });
  }
  for (let round = 0; round < rounds; round++) {
    for (const { task, count, waits, times } of runs) times.push(await time(task, count, waits));
  }
  return Object.fromEntries(runs.map(({ name, times }) => [name, median(times)]));
}

export function printTable(rows: (string | number)[][]): void {
  const [head = [], ...body] = rows;
  console.log(`${[head, head.map(() => '---'), ...body].map((row) => `| ${row.join(' | ')} |`).join('\n')}\n`);
}

/** The highest resident size that a process has had, in bytes, as Linux keeps it. */
export function peakMemory(pid: number | 'self' = 'self'): number {
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) * 1024;
}
