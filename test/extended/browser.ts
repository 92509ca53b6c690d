import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { examples } from '../../scripts/examples.ts';
import { startServer } from '../../scripts/server.ts';

/** Starts the example and a blank page for one test. CHROMIUM names the browser if it is not on the PATH. */
export async function openExample(t) {
  const server = await startServer(examples.cloudflare);
  t.after(() => server.stop());
  const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--disable-component-update', '--disable-sync'],
  });
  t.after(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1240, height: 760 } });
  const trouble = [];
  page.on('pageerror', (error) => trouble.push(error.message));
  return { server, page, trouble };
}
