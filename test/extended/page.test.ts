// SCREENSHOT names a file to save the README's picture to.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import album from '../../examples/album.json' with { type: 'json' };
import { image } from '../image/make.ts';
import { openExample } from './browser.ts';

test('the example’s page, in Chromium', async (t) => {
  const { server, page, trouble } = await openExample(t);
  page.on(
    'request',
    (request) => /^data:/.test(request.url()) || request.url().startsWith(server.url) || trouble.push(request.url()),
  );
  await page.goto(server.url);

  const send = async (text, status) => {
    if (text) await page.fill('#album', typeof text === 'string' ? text : JSON.stringify(text, null, 2));
    await Promise.all([page.waitForResponse('**/albums'), page.click('button')]);
    await page.locator('button:enabled').waitFor();
    assert.match(await page.textContent('#status'), new RegExp(`^${status}`));
  };
  const faults = () =>
    page
      .locator('.faulty')
      .evaluateAll((lines) =>
        lines.map((line) => [line.firstChild.textContent.trim(), line.querySelector('small').textContent]),
      );

  await send(undefined, 201);
  await send(
    { ...album, year: 1879, type: 'tape', songs: [{ duration: '3:29' }, { title: 'Ebb', duration: 'long' }] },
    422,
  );
  assert.deepEqual(await faults(), [
    ['"year": 1879', 'min_value'],
    ['"type": "tape"', 'invalid'],
    ['"title": (missing)', 'required'],
    ['"duration": "long"', 'invalid'],
  ]);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

  await page.selectOption('#language', 'de');
  await send('{"title": ', 400);
  assert.match(await page.textContent('#result'), /Syntaxfehler in Zeile 1, Spalte 11/);

  const markup = '<img src=x onerror="throw 1"><b>';
  await page.setInputFiles('#cover', { name: 'a.png', mimeType: 'image/png', buffer: Buffer.from('not an image') });
  await send({ ...album, metadata: { [markup]: markup } }, 422);
  assert.deepEqual(
    (await faults()).map(([, code]) => code),
    ['invalid', 'invalid_image'],
  );
  assert.equal(await page.locator('#result img, #result b').count(), 0);

  await page.setInputFiles('#cover', {
    name: 'a.png',
    mimeType: 'image/png',
    buffer: Buffer.from(image('palette.png')),
  });
  await send({ ...album, title: markup }, 201);
  assert.ok((await page.textContent('#result')).includes(JSON.stringify(markup)));
  assert.equal(
    await page.locator('#result img').evaluate((cover) => cover.decode().then(() => cover.naturalWidth)),
    48,
  );
  assert.deepEqual(trouble, []);
});
