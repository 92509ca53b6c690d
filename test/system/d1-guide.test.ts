// The guide's own samples, on a local D1.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { openD1 } from '../../bench/round-trips/count.ts';
import { root } from '../../scripts/environment.ts';
import { samplesOf } from './samples.ts';

test('docs/guides/d1-application.md: each team has its own notes, and errors have the app’s format', async (t) => {
  const text = readFileSync(join(root, 'docs/guides/d1-application.md'), 'utf8');
  mkdirSync(join(root, '.cache'), { recursive: true });
  const file = join(root, '.cache/d1-application.ts');
  writeFileSync(file, samplesOf(text, 'ts').join('\n'));
  const { default: app } = await import(pathToFileURL(file));
  const { d1, close } = await openD1();
  t.after(close);
  const tokens = ['a', 'b'].map(
    (token, team) => `insert into tokens values ('${createHash('sha256').update(token).digest('hex')}', ${team})`,
  );
  await d1.batch([...samplesOf(text, 'sql')[0].trim().split('\n'), ...tokens].map((sql) => d1.prepare(sql)));
  const send = async (token, method, path, body) => {
    const init = { method, headers: { Authorization: `Bearer ${token}` }, body: body && new URLSearchParams(body) };
    const response = await app.request(path, init, { DB: d1 });
    return [response.status, await response.json()];
  };

  assert.deepEqual(await send('c', 'GET', '/notes'), [401, { error: 'unauthorized' }]);
  assert.deepEqual(await send('a', 'POST', '/notes', { title: 'Ebb' }), [200, { id: 1, title: 'Ebb' }]);
  assert.deepEqual(await send('a', 'POST', '/notes', { title: 'Ebb' }), [
    400,
    { error: 'invalid', fields: [{ field: 'title', message: 'This value is already taken.' }] },
  ]);
  assert.deepEqual(await send('a', 'PATCH', '/notes/1', { title: 'Neap' }), [200, { id: 1, title: 'Neap' }]);
  assert.deepEqual(await send('a', 'GET', '/notes?search=nea'), [
    200,
    { results: [{ id: 1, title: 'Neap' }], next: null },
  ]);
  assert.deepEqual(await send('b', 'GET', '/notes'), [200, { results: [], next: null }]);
  for (const [method, body] of [['GET'], ['PATCH', { title: 'Mine' }]])
    assert.deepEqual(await send('b', method, '/notes/1', body), [404, { error: 'not_found' }]);
});
