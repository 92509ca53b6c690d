import { handle } from '../app/index.ts';
import { embeddedStorage } from '../app/storage.ts';
import { openDatabase } from './database.ts';

const storage = embeddedStorage(openDatabase(`${Deno.env.get('DATA_DIR') ?? '.'}/albums.sqlite`));

Deno.serve({ hostname: '127.0.0.1', port: Number(Deno.env.get('PORT') ?? 8787) }, (request) =>
  handle(request, storage),
);
