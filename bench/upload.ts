// Peak memory and CPU time of real servers that take a large upload, over loopback.
import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { type Command, startServer } from '../scripts/server.ts';
import { median, peakMemory, printTable } from './measure.ts';
import { workerd } from './workerd.ts';

const RUNTIMES: Record<string, Command> = {
  workerd: workerd('bench/workers/upload.ts'),
  Deno: () => ['deno', 'run', '--allow-all', 'bench/upload-server.ts'],
  Bun: () => ['bun', 'bench/upload-server.ts'],
};

const MEGABYTE = randomBytes(1e6);
const BOUNDARY = '----WebKitFormBoundary7MA4YWxkTrZu0gW';
const HEAD = `--${BOUNDARY}\r\nContent-Disposition: form-data; name="title"\r\n\r\nEbb\r\n--${BOUNDARY}\r\nContent-Disposition: form-data; name="file"; filename="a.ogg"\r\nContent-Type: audio/ogg\r\n\r\n`;
const TAIL = `\r\n--${BOUNDARY}--\r\n`;

async function upload(url: string, route: string, megabytes: number): Promise<void> {
  const isRaw = route === 'raw' || route === 'drop';
  const [head, tail] = isRaw ? ['', ''] : [HEAD, TAIL];
  const headers = {
    'Content-Type': isRaw ? 'audio/ogg' : `multipart/form-data; boundary=${BOUNDARY}`,
    'Content-Length': megabytes * 1e6 + Buffer.byteLength(head + tail),
  };
  const outgoing = request(`${url}/${route}`, { method: 'POST', headers });
  const answered = once(outgoing, 'response');
  outgoing.write(head);
  for (let sent = 0; sent < megabytes; sent++) if (!outgoing.write(MEGABYTE)) await once(outgoing, 'drain');
  outgoing.end(tail);
  assert.equal(await text((await answered)[0]), String(megabytes * 1e6));
}

/** That of all its threads, in user and in system mode. Linux counts hundredths of a second. */
function cpuMs(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1]?.split(' ') ?? [];
  return (Number(fields[11]) + Number(fields[12])) * 10;
}

async function measure(command: Command, route: string, megabytes: number): Promise<{ growth: number; cpu: number }> {
  const server = await startServer(command);
  try {
    // A small one first, so that what the runtime loads for any request is not counted.
    await upload(server.url, route, 1);
    const [memory, cpu] = [peakMemory(server.pid), cpuMs(server.pid)];
    await upload(server.url, route, megabytes);
    return { growth: (peakMemory(server.pid) - memory) / 1e6, cpu: cpuMs(server.pid) - cpu };
  } finally {
    await server.stop();
  }
}

const WAYS = {
  form: '`StoredFileField`, multipart',
  raw: '`StoredFileField`, raw',
  drop: 'only reading the body',
  formData: '`request.formData()`',
  remix: 'Remix’s parser',
};
const rows: (string | number)[][] = [
  ['Runtime', 'Way', '100 MB: growth, MB', 'CPU, ms', '÷ `formData()`', '1 GB: growth, MB'],
];
for (const [runtime, command] of Object.entries(RUNTIMES)) {
  const results = new Map<string, { growth: number; cpu: number }>();
  for (const route of Object.keys(WAYS)) {
    const runs = [];
    for (let run = 0; run < 3; run++) runs.push(await measure(command, route, 100));
    results.set(route, {
      growth: Math.max(...runs.map(({ growth }) => growth)),
      cpu: median(runs.map(({ cpu }) => cpu)),
    });
  }
  for (const [route, name] of Object.entries(WAYS)) {
    const { growth = 0, cpu = 0 } = results.get(route) ?? {};
    const large =
      route !== 'formData' && route !== 'remix' ? (await measure(command, route, 1000)).growth.toFixed(0) : '';
    rows.push([runtime, name, growth.toFixed(0), cpu, (cpu / (results.get('formData')?.cpu ?? 0)).toFixed(2), large]);
  }
}
printTable(rows);
