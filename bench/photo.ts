// Time and peak memory of real servers that take a phone photo as BASE64 in JSON, over loopback.
import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { randomBytes } from 'node:crypto';
import { type Command, startServer } from '../scripts/server.ts';
import images from '../test/image/images.json' with { type: 'json' };
import { median, peakMemory, printTable } from './measure.ts';
import { workerd } from './workerd.ts';

const SERVER = 'bench/photo-server.ts';
const RUNTIMES: Record<string, Command> = {
  workerd: workerd('bench/workers/photo.ts'),
  Deno: () => ['deno', 'run', '--allow-all', '--v8-flags=--max-old-space-size=128', SERVER],
  Bun: () => ['bun', SERVER],
  Node: () => ['node', '--max-old-space-size=128', SERVER],
};

/** A JPEG of a photo's size. One so large is not decoded, so its scan can be noise. */
function jpeg(width: number, height: number, size: number): Buffer {
  const small = Buffer.from(images['plain.jpeg'], 'base64');
  const frame = small.indexOf(Buffer.from([0xff, 0xc0]));
  small.writeUInt16BE(height, frame + 5);
  small.writeUInt16BE(width, frame + 7);
  const scan = Buffer.from(randomBytes(size).toString('latin1').replaceAll('\xff', '\xff\0'), 'latin1');
  return Buffer.concat([small.subarray(0, -2), scan, small.subarray(-2)]);
}

// Text that is not Latin-1 makes a string take two bytes a character, unless the file is kept apart from it.
const bodyOf = (file: Buffer, slash = '/'): Buffer =>
  Buffer.from(JSON.stringify({ title: 'Žatva', photo: file.toString('base64') }).replaceAll('/', slash));

interface Photo {
  readonly file: Buffer;
  readonly body: Buffer;
}

const photoOf = (file: Buffer, slash?: string): Photo => ({ file, body: bodyOf(file, slash) });

async function measure(
  command: Command,
  route: string,
  { file, body }: Photo,
): Promise<{ ms: number; growth: number }> {
  const server = await startServer(command);
  const send = async (body: Buffer): Promise<unknown> => {
    const init = { method: 'POST', body, headers: { 'Content-Type': 'application/json' } } as RequestInit;
    return (await fetch(`${server.url}/${route}`, init)).json();
  };
  try {
    // Small requests first, so that what the runtime loads for any request is not counted.
    for (let round = 0; round < 200; round++) await send(bodyOf(Buffer.from(images['plain.gif'], 'base64')));
    const [before, start] = [peakMemory(server.pid), performance.now()];
    assert.equal(await send(body), file.length);
    return { ms: performance.now() - start, growth: peakMemory(server.pid) - before };
  } finally {
    await server.stop();
  }
}

const large = jpeg(8000, 6000, 12e6);
const photos = { '12 MP': photoOf(jpeg(4000, 3000, 4e6)), '48 MP': photoOf(large), 'from PHP': photoOf(large, '\\/') };
const rows: (string | number)[][] = [
  ['Runtime', 'Route', ...Object.keys(photos).flatMap((name) => [`${name}, ms`, 'Peak growth, MB', '÷ body'])],
];
for (const [runtime, command] of Object.entries(RUNTIMES)) {
  for (const route of ['createFromRequest', 'apiForm']) {
    const row = [runtime, `\`${route}\``];
    for (const photo of Object.values(photos)) {
      const runs = [];
      for (let run = 0; run < 5; run++) runs.push(await measure(command, route, photo));
      const growth = Math.max(...runs.map((run) => run.growth));
      const ms = median(runs.map((run) => run.ms));
      row.push(ms.toFixed(0), (growth / 1e6).toFixed(1), (growth / photo.body.length).toFixed(2));
    }
    rows.push(row);
  }
}
printTable(rows);
