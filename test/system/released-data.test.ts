// Version 1 of the example's database and covers, as a released example has stored them.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';
import { DatabaseSync } from 'node:sqlite';
import { test } from 'node:test';
import { environment, root } from '../../scripts/environment.ts';
import { examples } from '../../scripts/examples.ts';
import { startServer } from '../../scripts/server.ts';
import { image } from '../image/make.ts';

const KEY = '1b9d6bcd-bbfd-4b2d-9b5d-ab8dfbbd4bed.png';
const COVER = image('palette.png');
const VERSION_1 = [
  'create table albums (id integer primary key autoincrement, title text not null, year integer not null, artist text not null, type text not null, metadata text not null, note text, explicit integer, cover_key text)',
  'create table songs (id integer primary key autoincrement, album_id integer not null references albums (id), title text not null, duration text not null, metadata text)',
  'create table files (key text primary key, content blob not null)',
  'create table migrations (place integer primary key)',
  'insert into migrations values (0), (1), (2), (3)',
  `insert into albums values (1, 'Low Tide', 1979, '{"name":"A","genres":["b"],"members":2}', 'cd', '{}', null, null, '${KEY}')`,
];

async function store(runtime, folder) {
  if (runtime !== 'cloudflare') {
    const db = new DatabaseSync(join(folder, 'albums.sqlite'));
    for (const statement of VERSION_1) db.exec(statement);
    db.prepare('insert into files values (?, ?)').run(KEY, COVER);
    return db.close();
  }
  Object.assign(process.env, environment);
  const { getPlatformProxy } = await import('wrangler');
  const options = {
    configPath: join(root, 'wrangler.toml'),
    persist: { path: join(folder, 'v3') },
    remoteBindings: false,
  };
  const { env, dispose } = await getPlatformProxy(options);
  await env.DB.batch(VERSION_1.map((statement) => env.DB.prepare(statement)));
  await env.COVERS.put(KEY, COVER);
  await dispose();
}

for (const [runtime, command] of Object.entries(examples)) {
  test(`the example on ${runtime} opens a stored cover, and replaces it`, async (t) => {
    const folder = mkdtempSync(join(tmpdir(), 'fetch-api-forms-'));
    await store(runtime, folder);
    const server = await startServer((port) => command(port, folder), { DATA_DIR: folder });
    t.after(async () => {
      await server.stop();
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    });
    const download = async () => {
      const response = await fetch(server.url + (await (await fetch(`${server.url}/albums/1`)).json()).cover);
      return [response.headers.get('Content-Type'), new Uint8Array(await response.arrayBuffer())];
    };
    assert.deepEqual(await download(), ['image/png', COVER]);
    const body = new FormData();
    body.append('cover', new File([image('plain.jpeg')], 'a'));
    assert.equal((await fetch(`${server.url}/albums/1/cover`, { method: 'PUT', body })).status, 200);
    assert.deepEqual(await download(), ['image/jpeg', image('plain.jpeg')]);
  });
}
