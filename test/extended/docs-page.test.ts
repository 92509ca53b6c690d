// DOCS_SCREENSHOT names a file to save a picture of the page to.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import album from '../../examples/album.json' with { type: 'json' };
import { image } from '../image/make.ts';
import { openExample } from './browser.ts';

test('the example’s interactive docs, in Chromium', async (t) => {
  const { server, page, trouble } = await openExample(t);
  await page.route(
    (url) => url.origin !== server.url,
    (route) => {
      trouble.push(route.request().url());
      return route.abort();
    },
  );
  await page.goto(server.url);
  await page.getByRole('link', { name: 'API docs' }).click();

  const open = async (summary) => {
    const operation = page.locator('.opblock', { hasText: summary });
    await operation.locator('.opblock-summary-control').click();
    await operation.locator('.execute').waitFor();
    return operation;
  };
  const close = (operation) => operation.locator('.opblock-summary-control').click();
  const execute = async (operation, status) => {
    const [response] = await Promise.all([page.waitForResponse('**/albums**'), operation.locator('.execute').click()]);
    assert.equal(response.status(), status, await response.text());
    await operation.locator('.live-responses-table .response-col_status', { hasText: String(status) }).waitFor();
    return operation.locator('.live-responses-table');
  };
  const shownJson = async (answer) => JSON.parse(await answer.locator('.highlight-code pre').textContent());
  const file = { name: 'a.png', mimeType: 'image/png', buffer: Buffer.from(image('palette.png')) };

  // The sample bodies are sent as they stand.
  const create = await open('Create an album');
  const { id, title } = await shownJson(await execute(create, 201));
  assert.equal(title, album.title);
  await close(create);

  const change = await open('Change an album');
  await change.getByPlaceholder('id').fill(String(id));
  assert.equal((await shownJson(await execute(change, 200))).note, 'second pressing');
  await close(change);

  const many = await open('Create or change many albums');
  assert.equal((await shownJson(await execute(many, 201))).length, 1);
  await close(many);

  const upload = await open('Upload a cover');
  await upload.getByPlaceholder('id').fill(String(id));
  await upload.locator('input[type=file]').setInputFiles(file);
  assert.equal((await shownJson(await execute(upload, 200))).cover, `/albums/${id}/cover`);
  if (process.env.DOCS_SCREENSHOT) {
    const clip = { x: 0, y: 0, width: 1240, height: 1900 };
    await page.screenshot({ path: process.env.DOCS_SCREENSHOT, fullPage: true, clip });
  }
  await close(upload);

  const download = await open('Download a cover');
  await download.getByPlaceholder('id').fill(String(id));
  const cover = (await execute(download, 200)).locator('img');
  assert.equal(await cover.evaluate((shown) => shown.decode().then(() => shown.naturalWidth)), 48);
  await close(download);

  const listed = await shownJson(await execute(await open('List the newest albums'), 200));
  assert.deepEqual(
    listed.map((each) => each.id),
    [id + 1, id],
  );

  await page.reload();
  await open('Create an album');
  await create.locator('input[type=file]').setInputFiles(file);
  const withCover = await shownJson(await execute(create, 201));
  assert.deepEqual([withCover.songs[1].title, withCover.cover], [album.songs[1].title, `/albums/${id + 2}/cover`]);

  assert.equal(await page.locator('.errors-wrapper').count(), 0);
  assert.deepEqual(trouble, []);
});
