// SCREENSHOT names a file to save a picture of the page to.
import assert from 'node:assert/strict';
import { createHash, randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { examples } from '../../scripts/examples.ts';
import { startServer } from '../../scripts/server.ts';
import { run } from '../system/commands.ts';
import { openExample } from './browser.ts';

const folder = mkdtempSync(join(tmpdir(), 'fetch-api-forms-'));
after(() => rmSync(folder, { recursive: true, force: true }));

const content = randomBytes(100e6);
const file = join(folder, 'take.ogg');
writeFileSync(file, content);
const hash = createHash('sha256').update(content).digest('hex');

async function hashAt(url) {
  const downloaded = createHash('sha256');
  for await (const chunk of (await fetch(url)).body) downloaded.update(chunk);
  return downloaded.digest('hex');
}

for (const [runtime, command] of Object.entries(examples)) {
  test(`curl uploads 100 MB to the example on ${runtime}, and replaces it`, async (t) => {
    const server = await startServer(command);
    t.after(() => server.stop());
    const curl = async (path, ...args) =>
      JSON.parse(await run('curl', ['-sS', '--noproxy', '*', ...args, server.url + path]));
    const { id, audio } = await curl('/recordings', '-F', `audio=@${file}`, '-F', 'title=Ebb');
    assert.equal(await hashAt(server.url + audio), hash);
    await curl(`/recordings/${id}`, '-X', 'PATCH', '--form-string', 'audio=data:text/plain,a');
    assert.equal((await fetch(server.url + audio)).status, 404);
  });
}

test('Chromium uploads 100 MB, shows its progress, and runs no uploaded page', async (t) => {
  const { server, page, trouble } = await openExample(t);
  await page.goto(`${server.url}/upload`);
  await page.evaluate(() => {
    const bar = document.querySelector('progress');
    globalThis.shares = [];
    new MutationObserver(() => shares.push(bar.value)).observe(bar, { attributes: true });
  });
  const upload = async (chosen) => {
    await page.setInputFiles('#audio', chosen);
    await Promise.all([page.waitForResponse('**/recordings', { timeout: 120_000 }), page.click('button')]);
    await page.locator('button:enabled').waitFor();
    return server.url + (await page.getAttribute('#result a', 'href'));
  };
  assert.equal(await hashAt(await upload(file)), hash);
  const seen = await page.evaluate(() => shares);
  assert.ok(seen.some((share) => share > 0 && share < 1) && seen.at(-1) === 1, String(seen));
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

  await upload({
    name: 'a.html',
    mimeType: 'text/html',
    buffer: Buffer.from('<script>throw new Error("It ran.")</script>'),
  });
  await Promise.all([page.waitForEvent('download'), page.click('#result a')]);
  assert.deepEqual([page.url(), trouble], [`${server.url}/upload`, []]);
});
