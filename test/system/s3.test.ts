// The scenarios of stored files on `s3Store`, against a local S3 server.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { AwsClient } from 'aws4fetch';
import { drizzle } from 'drizzle-orm/libsql';
import S3rver from 's3rver';
import { s3Store } from '../../src/storage/index.ts';
import { fileScenarios } from '../storage/file-scenarios.ts';
import { noise } from '../support/forms.ts';

const directory = mkdtempSync(join(tmpdir(), 'fetch-api-forms-'));
const server = new S3rver({ address: '127.0.0.1', port: 0, silent: true, directory, allowMismatchedSignatures: true });
const { port } = await server.run();
after(async () => {
  await server.close();
  rmSync(directory, { recursive: true, force: true });
});

const aws = new AwsClient({
  accessKeyId: 'S3RVER',
  secretAccessKey: 'S3RVER',
  service: 's3',
  region: 'us-east-1',
  retries: 0,
});
let buckets = 0;

async function openBucket(send = (url, init) => aws.fetch(url, init)) {
  const url = `http://127.0.0.1:${port}/bucket-${++buckets}`;
  await aws.fetch(url, { method: 'PUT' });
  const get = (key) => aws.fetch(`${url}/${key}`);
  return {
    store: s3Store({ url, fetch: send }),
    keys: async () => [...(await (await aws.fetch(url)).text()).matchAll(/<Key>(.*?)<\/Key>/g)].map(([, key]) => key),
    read: async (key) => new Uint8Array(await (await get(key)).arrayBuffer()),
    get,
  };
}

fileScenarios(
  (title, run) => test(title, () => run({ openBucket })),
  'S3',
  'sqlite',
  (_, logger) => drizzle(':memory:', { logger }),
);

const contentOf = (size) => new Blob([noise(size)]).stream();

test('s3Store: a small file takes one call, and its name and type are text in the headers', async () => {
  const calls = [];
  const { store, get } = await openBucket((url, init) => calls.push(init.method) && aws.fetch(url, init));
  await store.put('a', contentOf(5 * 2 ** 20), { name: `ž"';\r\n.html`, type: 'a/b\r\nX: y' });
  const { headers, body } = await get('a');
  await body.cancel();
  assert.deepEqual(
    [calls, headers.get('Content-Disposition'), headers.get('Content-Type')],
    [['PUT'], "attachment; filename*=UTF-8''%C5%BE%22%27%3B%0D%0A.html", 'application/octet-stream'],
  );
});

test('s3Store: a failure at any call rejects, and aborts the upload', async () => {
  const refusal = '<Error><Code>InternalError</Code></Error>';
  for (const [failing, status] of [
    [1, 403],
    [2, 500],
    [3, 500],
    [4, 200],
  ]) {
    const calls = [];
    const send = async (url, init) =>
      calls.push(init.method) === failing ? new Response(refusal, { status }) : aws.fetch(url, init);
    const { store, keys } = await openBucket(send);
    await assert.rejects(store.put('a', contentOf(6e6), { name: 'a', type: 'a/b' }), /InternalError/);
    assert.deepEqual([await keys(), calls.at(-1)], [[], failing === 1 ? 'POST' : 'DELETE']);
  }
});
