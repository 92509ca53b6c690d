import { type AnyD1Database, drizzle } from 'drizzle-orm/d1';
import { r2Store } from 'fetch-api-forms/storage';
import { handle } from '../app/index.ts';
import type { Files } from '../app/storage.ts';

type Bucket = Parameters<typeof r2Store>[0] & {
  get(key: string): Promise<{ body: ReadableStream; httpMetadata?: { contentType?: string } } | null>;
};

/** The bindings in wrangler.toml. */
interface Env {
  DB: AnyD1Database;
  COVERS: Bucket;
}

function filesIn(bucket: Bucket): Files {
  return {
    ...r2Store(bucket),
    async get(key) {
      const object = await bucket.get(key);
      return object ? { body: object.body, type: object.httpMetadata?.contentType } : undefined;
    },
  };
}

export default {
  fetch(request: Request, env: Env, context: { waitUntil(work: Promise<unknown>): void }): Promise<Response> {
    const answer = handle(request, { db: drizzle(env.DB), files: filesIn(env.COVERS) });
    // If the client leaves, the Worker still cleans up its files.
    context.waitUntil(answer.catch(() => {}));
    return answer;
  },
};
