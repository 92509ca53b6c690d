import { eq } from 'drizzle-orm';
import type { BaseSQLiteDatabase } from 'drizzle-orm/sqlite-core';
import { files } from './tables.ts';

export type Database = BaseSQLiteDatabase<'sync' | 'async', unknown>;

/** The part of an R2 bucket that the app uses. */
export interface FileStore {
  put(key: string, file: Blob): Promise<unknown>;
  get(key: string): Promise<{ body: ReadableStream | null } | null>;
  delete(key: string): Promise<unknown>;
}

/** What each runtime gives the app. */
export interface Storage {
  db: Database;
  covers: FileStore;
}

/** Keeps the files in the database too. */
export function embeddedStorage(db: Database): Storage {
  const covers: FileStore = {
    put: async (key, file) => db.insert(files).values({ key, content: new Uint8Array(await file.arrayBuffer()) }),
    get: async (key) => {
      const [file] = await db.select().from(files).where(eq(files.key, key));
      return file ? new Response(file.content) : null;
    },
    delete: async (key) => db.delete(files).where(eq(files.key, key)),
  };
  return { db, covers };
}
