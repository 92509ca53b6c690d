// Requests a second over loopback under workerd, and the time from a cold import to the first answer.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { bundleForWorkerd } from '../scripts/bundle.ts';
import { root } from '../scripts/environment.ts';
import { type Server, startServer } from '../scripts/server.ts';
import { median, printTable } from './measure.ts';
import { workerd } from './workerd.ts';
import { workloads } from './workloads.ts';

const folder = join(root, '.cache/bench');
const CONNECTIONS = 16;
const SLICE_MS = 200;

/** Raw sockets keep the client much cheaper than the server. Each answer is small enough to come in one piece. */
async function load(server: Server, path: string): Promise<number> {
  const body = JSON.stringify(workloads['order of 10']?.data);
  const request = Buffer.from(
    `POST ${path} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
  );
  const start = performance.now();
  let answered = 0;
  const client = (): Promise<unknown> =>
    new Promise((resolve, reject) => {
      const socket = connect(Number(new URL(server.url).port), '127.0.0.1', () => socket.write(request));
      socket.on('error', reject).on('close', resolve);
      socket.on('data', (chunk: Buffer) => {
        if (!chunk.includes('HTTP/1.1 204')) return void socket.destroy(new Error(`${path} answered: ${chunk}`));
        answered++;
        if (performance.now() - start < SLICE_MS) socket.write(request);
        else socket.end();
      });
    });
  await Promise.all(Array.from({ length: CONNECTIONS }, client));
  return (answered * 1000) / (performance.now() - start);
}

const server = await startServer(workerd('bench/workers/routes.ts'));
try {
  const rates: Record<string, number[]> = { '/json': [], '/valibot': [], '/form': [], '/compiled': [] };
  for (let round = 0; round < 50; round++) {
    for (const [path, measured] of Object.entries(rates)) measured.push(await load(server, path));
  }
  // The first round warms up. Ratios are taken within a round, where the machine's mood is the same.
  const ratio = (path: string, to: string): string =>
    median((rates[path] as number[]).map((rate, round) => rate / (rates[to]?.[round] as number)).slice(1)).toFixed(2);
  const rows = Object.entries(rates).map(([path, measured]) => [
    path,
    Math.round(median(measured.slice(1))),
    ratio(path, '/json'),
    ratio(path, '/valibot'),
  ]);
  printTable([['Route', 'Requests a second', '÷ /json', '÷ /valibot'], ...rows]);
} finally {
  await server.stop();
}

// A Worker's clock stands still while it computes, so the whole process is timed, beside one with an empty Worker.
const names = ['empty', 'form', 'valibot', 'zod'];
const sizes = names.map((name) => {
  const { code, gzipped } = bundleForWorkerd(`bench/workers/${name}.ts`);
  writeFileSync(join(folder, `${name}.js`), code);
  writeFileSync(
    join(folder, `${name}.capnp`),
    readFileSync(join(root, 'bench/workers/first-request.capnp'), 'utf8').replace('BUNDLE', `${name}.js`),
  );
  return gzipped;
});
writeFileSync(join(folder, 'first-request.js'), readFileSync(join(root, 'bench/workers/first-request.js')));
const times = names.map((): number[] => []);
for (let round = 0; round < 41; round++) {
  for (const [index, name] of names.entries()) {
    const start = performance.now();
    execFileSync(join(root, 'node_modules/.bin/workerd'), ['test', join(folder, `${name}.capnp`)], { stdio: 'ignore' });
    times[index]?.push(performance.now() - start);
  }
}
const extra = (index: number): string =>
  median((times[index] as number[]).map((time, round) => time - (times[0]?.[round] as number))).toFixed(1);
printTable([
  ['Worker', 'Gzipped bytes', 'Import and first request, ms over an empty Worker'],
  ...names.map((name, index) => [name, sizes[index] as number, extra(index)]).slice(1),
]);
