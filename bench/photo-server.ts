// Serves the photo Worker with the HTTP server of Deno, Bun or Node, whichever runs this file.
import process from 'node:process';
import app from './workers/photo.ts';

const address = { hostname: '127.0.0.1', port: Number(process.env.PORT) };
const { Deno, Bun } = globalThis as {
  Deno?: { serve(...args: unknown[]): void };
  Bun?: { serve(options: object): void };
};

if (Deno) Deno.serve(address, app.fetch);
else if (Bun) Bun.serve({ ...address, fetch: app.fetch });
else {
  const [{ createServer }, { Readable }] = await Promise.all([import('node:http'), import('node:stream')]);
  createServer(async (incoming, outgoing) => {
    const { method, headers, url } = incoming;
    const body = method === 'POST' ? Readable.toWeb(incoming) : null;
    const init = { method, headers, body, duplex: 'half' } as RequestInit;
    const response = await app.fetch(new Request(`http://localhost${url}`, init));
    outgoing.writeHead(response.status).end(await response.text());
  }).listen(address.port, address.hostname);
}
