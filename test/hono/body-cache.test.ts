import { Hono as Hono5 } from 'hono';
import { Hono as Hono4 } from 'hono4';
import { apiForm } from '../../src/hono/index.ts';
import { CharField, Form } from '../../src/index.ts';
import { bytes, inChunks, post } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';

const Note = Form.define({ text: new CharField() });
const REAL = bytes('{"text":"\ufffd"}');
const BROKEN = bytes('{"text":"', [0xff], '"}');

for (const [version, Hono] of Object.entries({ 4: Hono4, 5: Hono5 })) {
  async function send(readers, body, type = 'application/json', headers = {}) {
    const app = new Hono();
    app.use(async (c, next) => {
      for (const reader of readers) await c.req[reader]();
      await next();
    });
    app.post('/', apiForm(Note), (c) => c.json(c.req.valid('json')));
    const response = await app.fetch(post(inChunks(body), type, headers));
    return response.ok ? (await response.json()).text : response.status;
  }

  test(`hono ${version}: U+FFFD is read where the bytes or their count are known`, async () => {
    for (const reader of ['text', 'json']) {
      assert.equal(await send(['arrayBuffer', reader], REAL), '\ufffd');
      assert.equal(await send(['arrayBuffer', reader], BROKEN), 400);
      assert.equal(await send([reader], REAL, undefined, { 'Content-Length': String(REAL.length) }), '\ufffd');
      // Only the text is cached, and it is the same for both bodies. Bytes made from it prove nothing.
      for (const body of [REAL, BROKEN]) {
        assert.equal(await send([reader], body), 400);
        assert.equal(await send([reader, 'arrayBuffer'], body), 400);
      }
      // Hono 5 keeps the bytes unless it knows the charset to be UTF-8.
      const quoted = 'application/json; charset="utf-8"';
      assert.equal(await send([reader], REAL, quoted), version === '5' ? '\ufffd' : 400);
      assert.equal(await send([reader], BROKEN, quoted), 400);
    }
  });
}
