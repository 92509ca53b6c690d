// The same data from real clients, in each encoding that they have. CHROMIUM names the browser if it is not on the PATH.
import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { after, test } from 'node:test';
import { promisify } from 'node:util';
import axios from 'axios';
import { chromium } from 'playwright-core';
import * as f from '../../src/index.ts';

const Album = f.Form.define({
  title: new f.CharField(),
  year: new f.IntegerField(),
  rating: new f.FloatField(),
  live: new f.BooleanField(),
  sold: new f.BooleanField(),
  genres: new f.FieldList({ field: new f.CharField() }),
  artist: new f.FormField({ form: f.Form.define({ name: new f.CharField() }) }),
  songs: new f.FormFieldList({ form: f.Form.define({ title: new f.CharField(), plays: new f.IntegerField() }) }),
  files: new f.FieldList({ field: new f.FileField() }),
});

const DATA = {
  title: 'Žluťoučký & 夜 + 100% = 🎸',
  year: 1979,
  rating: -4.5,
  live: true,
  sold: false,
  genres: ['rock', 'šanson'],
  artist: { name: 'Björk' },
  songs: [
    { title: 'Ebb', plays: 0 },
    { title: 'Příliv', plays: 12 },
  ],
};
const PAIRS = Object.entries({
  title: DATA.title,
  year: '1979',
  rating: '-4.5',
  live: 'true',
  sold: 'false',
  genres: DATA.genres,
  'artist[name]': 'Björk',
  'songs[0][title]': 'Ebb',
  'songs[0][plays]': '0',
  'songs[1][title]': 'Příliv',
  'songs[1][plays]': '12',
}).flatMap(([key, values]) => [values].flat().map((value) => [key, value]));
const FILES = [
  { name: 'Účet 夜.bin', bytes: [0, 251, 239, 255, 13, 10, 45, 45] },
  { name: 'b.bin', bytes: [104, 105] },
];
// Where an encoding has no files, they go as Data URIs.
const URIS = FILES.map(
  ({ name, bytes }) =>
    `data:application/octet-stream;name=${encodeURIComponent(name)};base64,${Buffer.from(bytes).toString('base64')}`,
);
const TEXT_DATA = { ...DATA, files: URIS };
const TEXT_PAIRS = [...PAIRS, ...URIS.map((uri) => ['files', uri])];

async function answerTo(incoming) {
  const { method, headers } = incoming;
  const body = method === 'GET' ? null : Readable.toWeb(incoming);
  const request = new Request(new URL(incoming.url, url), { method, headers, body, duplex: 'half' });
  const form = await Album.createFromRequest(request, { source: body ? 'body' : 'query' });
  if (!form.isValid()) return form.toResponse().json();
  const files = form.cleanedData.files.map(async (file) => ({ name: file.name, bytes: [...(await file.bytes())] }));
  return { ...form.cleanedData, files: await Promise.all(files) };
}

const server = createServer(async (incoming, outgoing) => {
  const isPage = incoming.url === '/';
  outgoing.setHeader('Content-Type', `text/${isPage ? 'html' : 'plain'}; charset=utf-8`);
  outgoing.end(
    isPage
      ? '<form action="/albums"><button>Send</button></form>'
      : JSON.stringify(await answerTo(incoming).catch(String)),
  );
}).listen(0, '127.0.0.1');
await once(server, 'listening');
const url = `http://127.0.0.1:${server.address().port}/albums`;
const folder = mkdtempSync(join(tmpdir(), 'clients-'));
for (const { name, bytes } of FILES) writeFileSync(join(folder, name), Buffer.from(bytes));
after(() => {
  server.close();
  rmSync(folder, { recursive: true });
});

async function checkEach(t, senders) {
  for (const [name, send] of Object.entries(senders))
    await t.test(name, async () => assert.deepEqual(JSON.parse(await send()), { ...DATA, files: FILES }));
}

test('curl', async (t) => {
  const curl = async (...args) =>
    (await promisify(execFile)('curl', ['-q', '-sS', '--noproxy', '*', ...args, url], { cwd: folder })).stdout;
  const flags = (flag, pairs) => pairs.flatMap(([key, value]) => [flag, `${key}=${value}`]);
  const texts = flags('--form-string', PAIRS);
  const names = FILES.map(({ name }) => name);
  const parts = (suffix) => names.flatMap((name) => ['-F', `files=@${name}${suffix}`]);
  await checkEach(t, {
    JSON: () => curl('--json', JSON.stringify(TEXT_DATA)),
    'URL-encoded': () => curl(...flags('--data-urlencode', TEXT_PAIRS)),
    query: () => curl('-G', ...flags('--data-urlencode', TEXT_PAIRS)),
    multipart: () => curl(...texts, ...parts('')),
    'multipart in chunks': () => curl('-H', 'Transfer-Encoding: chunked', ...texts, ...parts('')),
    'multipart/mixed': () => curl(...texts, '-F', `files=@${names.join(',')}`),
    'parts in BASE64': () => curl(...texts, ...parts(';encoder=base64')),
    'parts in quoted-printable': () => curl(...texts, ...parts(';encoder=quoted-printable')),
  });
});

test('axios', async (t) => {
  const client = axios.create({ proxy: false, responseType: 'text' });
  const files = FILES.map(({ name, bytes }) => new File([Uint8Array.from(bytes)], name));
  const headers = { 'Content-Type': 'application/x-www-form-urlencoded' };
  await checkEach(t, {
    JSON: async () => (await client.post(url, TEXT_DATA)).data,
    postForm: async () => (await client.postForm(url, { ...DATA, files }, { env: { FormData } })).data,
    'postForm with the form-data package': async () => (await client.postForm(url, TEXT_DATA)).data,
    'URL-encoded': async () => (await client.post(url, TEXT_DATA, { headers })).data,
    params: async () => (await client.get(url, { params: TEXT_DATA })).data,
  });
});

test('Chromium', async (t) => {
  const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--disable-component-update', '--disable-sync'],
  });
  t.after(() => browser.close());
  const page = await browser.newPage();

  async function fillForm(pairs, attributes) {
    await page.goto(new URL('/', url).href);
    await page.evaluate(
      ([pairs, attributes]) => {
        const form = Object.assign(document.forms[0], attributes);
        const add = (input) => form.append(Object.assign(document.createElement('input'), input));
        for (const [name, value] of pairs)
          add(name === 'live' ? { name, type: 'checkbox', checked: true } : { name, value });
        if (form.enctype === 'multipart/form-data') add({ name: 'files', type: 'file', multiple: true });
      },
      [pairs, attributes],
    );
  }
  async function fillMultipart() {
    await fillForm(PAIRS, { method: 'post', enctype: 'multipart/form-data' });
    const files = FILES.map(({ name, bytes }) => ({
      name,
      mimeType: 'application/octet-stream',
      buffer: Buffer.from(bytes),
    }));
    await page.setInputFiles('[type=file]', files);
  }
  async function submit() {
    await Promise.all([page.waitForURL(/albums/), page.click('button')]);
    return page.textContent('pre');
  }
  const post = (encoding) =>
    page.evaluate(
      async ([encoding, data]) => {
        const fields = new FormData(document.forms[0]);
        const init = {
          json: { body: JSON.stringify(data), headers: { 'Content-Type': 'application/json' } },
          multipart: { body: fields },
          urlEncoded: { body: new URLSearchParams(fields) },
        }[encoding];
        return (await fetch('/albums', { method: 'POST', ...init })).text();
      },
      [encoding, TEXT_DATA],
    );

  await checkEach(t, {
    'a form, in the query': () => fillForm(TEXT_PAIRS, { method: 'get' }).then(submit),
    'a form, URL-encoded': () => fillForm(TEXT_PAIRS, { method: 'post' }).then(submit),
    'a form, multipart': () => fillMultipart().then(submit),
    'fetch with JSON': () => fillForm([], {}).then(() => post('json')),
    'fetch with FormData': () => fillMultipart().then(() => post('multipart')),
    'fetch with URLSearchParams': () => fillForm(TEXT_PAIRS, {}).then(() => post('urlEncoded')),
  });
  await t.test('a form as text/plain, which escapes nothing, is refused', async () => {
    await fillForm(TEXT_PAIRS, { method: 'post', enctype: 'text/plain' });
    assert.equal(JSON.parse(await submit()).status, 415);
  });
});
