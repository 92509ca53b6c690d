import { configure } from 'fetch-api-forms';
import cs from 'fetch-api-forms/locales/cs';
import de from 'fetch-api-forms/locales/de';
import es from 'fetch-api-forms/locales/es';
import fr from 'fetch-api-forms/locales/fr';
import id from 'fetch-api-forms/locales/id';
import ja from 'fetch-api-forms/locales/ja';
import pl from 'fetch-api-forms/locales/pl';
import pt from 'fetch-api-forms/locales/pt';
import sk from 'fetch-api-forms/locales/sk';
import zh from 'fetch-api-forms/locales/zh';
import { Hono } from 'hono';
import type { Env } from './api.ts';
import { handleNewAlbum } from './bare-handler.ts';
import { docs } from './docs.ts';
import { migrate } from './migrations.ts';
import { notFound } from './not-found.ts';
import { page } from './page/routes.ts';
import { api } from './routes.ts';
import type { Storage } from './storage.ts';

configure({ locales: { cs, de, es, fr, id, ja, pl, pt, sk, zh } });

const app = new Hono<Env>().route('/', api).route('/', docs).route('/', page);

app.notFound(notFound);

let migrated = false;

/** The whole example, which each runtime calls with its own storage. */
export async function handle(request: Request, storage: Storage): Promise<Response> {
  if (!migrated) await migrate(storage.db);
  migrated = true;
  const bare = request.method === 'POST' && new URL(request.url).pathname === '/bare/albums';
  return bare ? handleNewAlbum(request, storage) : app.fetch(request, storage);
}
