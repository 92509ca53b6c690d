// From a Request to clean data, and from rows to a response's text, as a share of the time that valibot takes.
// It measures the runtime that runs this file or, with the argument `workerd`, a Worker.
import assert from 'node:assert/strict';
import process from 'node:process';
import { startServer } from '../scripts/server.ts';
import { type Batch, batchOf, median, printTable, takeTurns } from './measure.ts';
import { requestCases, responseCase, type Sides } from './request-cases.ts';

const RESPONSE = 'serialize 100 rows';
const WARM_UP_ROUNDS = 4;
const ROUNDS = 41;
const SLICE_MS = 20;

const cases: Record<string, Sides> = { ...requestCases, [RESPONSE]: responseCase };
const server =
  process.argv[2] === 'workerd'
    ? await startServer((await import('./workerd.ts')).workerd('bench/workers/request.ts'))
    : undefined;

/** Gives the result of the last of `count` runs. */
function batch(name: string, side: keyof Sides): Batch {
  if (!server) return batchOf((cases[name] as Sides)[side]);
  return async (count) => {
    const response = await fetch(server.url, { method: 'POST', body: JSON.stringify({ name, side, count }) });
    return response.json();
  };
}

try {
  const pairs = Object.keys(cases).map((name) => ({ form: batch(name, 'form'), valibot: batch(name, 'valibot') }));
  for (const pair of pairs) {
    assert.deepEqual(await pair.form(1), await pair.valibot(1));
    await takeTurns(pair, WARM_UP_ROUNDS, SLICE_MS);
  }
  const times: Record<keyof Sides, number[]>[] = [];
  for (const pair of pairs) times.push(await takeTurns(pair, ROUNDS, SLICE_MS));
  // Ratios are taken within a round, where the machine's load is the same.
  const ratios = times.map(({ form, valibot }) => median(form.map((time, round) => time / (valibot[round] as number))));
  const ofRequests = ratios.slice(0, -1);
  const mean = ofRequests.reduce((product, ratio) => product * ratio) ** (1 / ofRequests.length);
  const micros = (side: keyof Sides): string[] => times.map((time) => (median(time[side]) * 1000).toFixed(1));
  printTable([
    ['', ...Object.keys(cases), 'geometric mean of the requests'],
    ['form, µs', ...micros('form'), ''],
    ['valibot, µs', ...micros('valibot'), ''],
    ['ratio', ...ratios.map((ratio) => ratio.toFixed(2)), mean.toFixed(2)],
  ]);
} finally {
  await server?.stop();
}
