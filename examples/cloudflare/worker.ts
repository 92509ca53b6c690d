import { type AnyD1Database, drizzle } from 'drizzle-orm/d1';
import { handle } from '../app/index.ts';
import type { FileStore } from '../app/storage.ts';

/** The bindings in wrangler.toml. */
interface Env {
  DB: AnyD1Database;
  COVERS: FileStore;
}

export default {
  fetch: (request: Request, env: Env): Promise<Response> =>
    handle(request, { db: drizzle(env.DB), covers: env.COVERS }),
};
