import { readFileSync } from 'node:fs';

export type Task = () => unknown;

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] as number;
}

/** Keeps results alive, so that no engine can skip the work. */
export const sink: unknown[] = [];

/** Runs a task so many times, and gives its last result. */
export type Batch = (count: number) => unknown;

export function batchOf(task: Task): Batch {
  if (task() instanceof Promise) {
    return async (count) => {
      for (let index = 0; index < count; index++) sink[0] = await task();
      return sink[0];
    };
  }
  return (count) => {
    for (let index = 0; index < count; index++) sink[0] = task();
    return sink[0];
  };
}

async function time(batch: Batch, count: number): Promise<number> {
  const start = performance.now();
  await batch(count);
  return (performance.now() - start) / count;
}

/** The milliseconds of one run of each, in each round. They take turns, so that a slow moment of the machine hits all alike. */
export async function takeTurns<Name extends string>(
  batches: Record<Name, Batch>,
  rounds: number,
  sliceMs: number,
): Promise<Record<Name, number[]>> {
  const runs = [];
  for (const [name, batch] of Object.entries<Batch>(batches)) {
    let count = 1;
    // One pause of the machine must not pass for a batch that is long enough.
    while (Math.min(await time(batch, count), await time(batch, count)) * count < sliceMs) count *= 2;
    runs.push({ name, batch, count, times: [] as number[] });
  }
  for (let round = 0; round < rounds; round++) {
    for (const { batch, count, times } of runs) times.push(await time(batch, count));
  }
  return Object.fromEntries(runs.map(({ name, times }) => [name, times])) as Record<Name, number[]>;
}

/** The median milliseconds of each task. */
export async function compare(tasks: Record<string, Task>, rounds = 15, sliceMs = 25): Promise<Record<string, number>> {
  const batches = Object.entries(tasks).map(([name, task]) => [name, batchOf(task)]);
  const times = await takeTurns(Object.fromEntries(batches), rounds, sliceMs);
  return Object.fromEntries(Object.entries(times).map(([name, each]) => [name, median(each)]));
}

export function printTable(rows: (string | number)[][]): void {
  const [head = [], ...body] = rows;
  console.log(`${[head, head.map(() => '---'), ...body].map((row) => `| ${row.join(' | ')} |`).join('\n')}\n`);
}

/** The highest resident size that a process has had, in bytes, as Linux keeps it. */
export function peakMemory(pid: number | 'self' = 'self'): number {
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) * 1024;
}
