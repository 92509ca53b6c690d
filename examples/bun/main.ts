import { drizzle } from 'drizzle-orm/bun-sqlite';
import { handle } from '../app/index.ts';
import { directoryFiles } from '../directory.ts';

const folder = Bun.env.DATA_DIR ?? '.';
const db = drizzle(`${folder}/albums.sqlite`);
db.run('pragma foreign_keys = on');
const storage = { db, files: directoryFiles(`${folder}/files`, db) };

const server = Bun.serve({
  hostname: '127.0.0.1',
  port: Number(Bun.env.PORT ?? 8787),
  fetch: (request: Request): Promise<Response> => handle(request, storage),
});
console.log(`Listening on ${server.url}`);
