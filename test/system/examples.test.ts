import { once } from 'node:events';
import { connect } from 'node:net';
import { after, before, describe, test } from 'node:test';
import { encode } from '@msgpack/msgpack';
import { Validator } from '@seriousme/openapi-schema-validator';
import album from '../../examples/album.json' with { type: 'json' };
import { examples } from '../../scripts/examples.ts';
import { type Server, startServer } from '../../scripts/server.ts';
import conformance from '../conformance/album.json' with { type: 'json' };
import { image } from '../image/make.ts';
import { compress, toBase64 } from '../support/forms.ts';
import { assert, tick } from '../support/harness.ts';

for (const [runtime, command] of Object.entries(examples)) {
  describe(`the example on ${runtime}, over HTTP`, () => {
    let server: Server;
    before(async () => {
      server = await startServer(command);
    });
    after(() => server?.stop());

    const send = async (route, body?, headers = {}) => {
      const [method, path] = route.split(' ');
      const raw = typeof body === 'string' || body instanceof Uint8Array;
      const typed = body instanceof FormData ? headers : { 'Content-Type': 'application/json', ...headers };
      const response = await fetch(server.url + path, {
        method,
        headers: typed,
        body: raw || body instanceof FormData ? body : JSON.stringify(body),
      });
      return { status: response.status, type: response.headers.get('Content-Type'), body: await response.json() };
    };

    test('every album is stored or refused, through Hono and through the bare handler', async () => {
      for (const { input, cleaned, errors } of conformance.cases) {
        for (const answer of [
          await send('POST /albums', input),
          await send('POST /bare/albums', encode(input), { 'Content-Type': 'application/msgpack' }),
        ]) {
          if (errors) {
            assert.deepEqual(
              [answer.status, answer.type, answer.body.errors.map(({ code, path }) => ({ code, path }))],
              [422, 'application/problem+json', errors],
            );
          } else {
            assert.equal(answer.status, 201);
            assert.deepInclude(answer.body, { ...cleaned, songs: answer.body.songs });
            assert.deepEqual(
              answer.body.songs.map((song) => song.title),
              cleaned.songs.map((song) => song.title),
            );
          }
        }
      }
    });

    test('create, read, patch, upload a cover, search and import', async () => {
      const { body: created } = await send('POST /albums', album);
      const path = `/albums/${created.id}`;
      assert.deepEqual((await send(`GET ${path}`)).body, created);
      const [first, second] = created.songs;
      const { body: patched } = await send(`PATCH ${path}`, {
        year: 1980,
        songs: [
          { id: first.id, title: 'Neap' },
          { id: second.id, DELETE: true },
        ],
      });
      assert.deepEqual(patched, { ...created, year: 1980, songs: [{ ...first, title: 'Neap', duration: 'PT3M29S' }] });
      const upload = new FormData();
      upload.append('cover', new File([image('plain.jpeg')], 'cover.png'));
      const cover = await fetch(server.url + (await send(`PUT ${path}/cover`, upload)).body.cover);
      assert.deepEqual(
        [cover.headers.get('Content-Type'), new Uint8Array(await cover.arrayBuffer())],
        ['image/jpeg', image('plain.jpeg')],
      );
      assert.equal((await send(`PUT ${path}/cover`, { cover: 'AAAA' })).body.errors[0].code, 'invalid_image');
      assert.lengthOf((await send('POST /albums/import', Array(300).fill({ ...album, type: 'cd' }))).body, 300);
      assert.equal((await send('POST /albums/import', [album, {}])).body.errors[0].pointer, '#/1/title');
      assert.equal((await send('GET /albums?type=vinyl&limit=1')).body[0].id, created.id);
      assert.deepEqual(
        [(await send('GET /albums?limit=x')).status, (await send('PATCH /albums/99999', {})).status],
        [422, 404],
      );
      assert.deepEqual(await new Validator().validate((await send('GET /openapi.json')).body), { valid: true });
    });

    test('an album’s answer has its declared keys; lists, cookies and headers are read', async () => {
      const { body } = await send('POST /albums', { ...album, id: 0, cover: toBase64(image('plain.jpeg')) });
      const { songs, ...summary } = body;
      assert.hasAllKeys(summary, ['id', 'title', 'year', 'artist', 'type', 'metadata', 'note', 'explicit', 'cover']);
      assert.hasAllKeys(songs[0], ['id', 'title', 'duration', 'metadata']);
      assert.deepEqual((await send(`GET /albums?ids=${body.id},99999`)).body, [summary]);
      assert.lengthOf((await send('GET /albums', undefined, { Cookie: 'other=%; page_size=2' })).body, 2);
      assert.include((await send('GET /albums', undefined, { Cookie: 'page_size=0' })).body, { source: 'cookie' });
      const tag = (await fetch(server.url + body.cover)).headers.get('ETag');
      assert.equal(
        (await fetch(server.url + body.cover, { headers: { 'If-None-Match': `"x",, ${tag}` } })).status,
        304,
      );
      assert.match(await (await fetch(`${server.url}/docs/viewer.js`)).text(), /SwaggerUIBundle/);
    });

    test('odd and bad requests get their status, and never a 500', async () => {
      const text = JSON.stringify(album);
      const gzip = { 'Content-Encoding': 'gzip' };
      const answers = [
        [201, await send('POST /albums', await compress(text, 'gzip'), gzip)],
        [201, await send('POST /albums', text.replace('120', '9007199254740993'))],
        [400, await send('POST /albums', '{"title":')],
        [413, await send('POST /albums', '['.repeat(100))],
        [413, await send('POST /albums', await compress(new Uint8Array(2 ** 26), 'gzip'), gzip)],
        [415, await send('POST /albums', text, { 'Content-Type': 'text/plain' })],
        [
          422,
          await send(
            'POST /albums',
            encode({ ...album, songs: [{ title: 'a', duration: 1, metadata: [Number.NaN] }] }),
            { 'Content-Type': 'application/msgpack' },
          ),
        ],
      ];
      assert.deepEqual(
        answers.map(([, answer]) => answer.status),
        answers.map(([status]) => status),
      );
      assert.equal(
        (await send('POST /albums', { ...album, title: null }, { 'Accept-Language': 'de' })).body.detail,
        '1 Wert ist ungültig.',
      );
      assert.equal((await send('POST /albums', ' '.repeat(2 ** 24 + 1))).status, 413);
    });

    test('a client that leaves in the middle of its body does no harm', async () => {
      const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
      await once(socket, 'connect');
      socket.write(
        'POST /albums HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: 100\r\n\r\n{"title"',
      );
      await tick(200);
      socket.destroy();
      await tick(200);
      assert.equal((await send('POST /albums', album)).status, 201);
      assert.notMatch(server.output(), /unhandled/i);
    });
  });
}
