import { handle } from '../app/index.ts';
import { directoryFiles } from '../directory.ts';
import { openDatabase } from './database.ts';

const folder = Deno.env.get('DATA_DIR') ?? '.';
const db = openDatabase(`${folder}/albums.sqlite`);
const storage = { db, files: directoryFiles(`${folder}/files`, db) };

Deno.serve({ hostname: '127.0.0.1', port: Number(Deno.env.get('PORT') ?? 8787) }, (request) =>
  handle(request, storage),
);
