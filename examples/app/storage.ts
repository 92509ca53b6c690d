import type { BaseSQLiteDatabase } from 'drizzle-orm/sqlite-core';
import type { FileStore } from 'fetch-api-forms/storage';

export type Database = BaseSQLiteDatabase<'sync' | 'async', unknown>;

export interface StoredContent {
  readonly body: ReadableStream | null;
  /** The media type that the file was stored with, if it was with one. */
  readonly type: string | undefined;
}

/** A store that can be read too. */
export interface Files extends FileStore {
  get(key: string): Promise<StoredContent | undefined>;
}

/** What each runtime gives the app, and the app its forms. */
export interface Storage {
  db: Database;
  files: Files;
}
