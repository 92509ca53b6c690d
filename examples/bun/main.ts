import { drizzle } from 'drizzle-orm/bun-sqlite';
import { handle } from '../app/index.ts';
import { embeddedStorage } from '../app/storage.ts';

const db = drizzle(`${Bun.env.DATA_DIR ?? '.'}/albums.sqlite`);
db.run('pragma foreign_keys = on');
const storage = embeddedStorage(db);

const server = Bun.serve({
  hostname: '127.0.0.1',
  port: Number(Bun.env.PORT ?? 8787),
  fetch: (request: Request): Promise<Response> => handle(request, storage),
});
console.log(`Listening on ${server.url}`);
