// Serves the upload Worker with the HTTP server of Deno or Bun, whichever runs this file.
import process from 'node:process';
import app from './workers/upload.ts';

const address = { hostname: '127.0.0.1', port: Number(process.env.PORT) };
const { Deno, Bun } = globalThis as {
  Deno?: { serve(...args: unknown[]): void };
  Bun?: { serve(options: object): void };
};

Deno?.serve(address, app.fetch);
Bun?.serve({ ...address, maxRequestBodySize: 2e9, fetch: app.fetch });
