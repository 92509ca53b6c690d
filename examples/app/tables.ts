import { customType, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import type { StoredFile } from 'fetch-api-forms/storage';

export const albums = sqliteTable('albums', {
  id: integer().primaryKey({ autoIncrement: true }),
  title: text({ length: 100 }).notNull(),
  year: integer().notNull(),
  artist: text({ mode: 'json' }).$type<{ name: string; genres: string[]; members: number }>().notNull(),
  type: text({ enum: ['cd', 'vinyl'] }).notNull(),
  metadata: text({ mode: 'json' }).$type<Record<string, string>>().notNull(),
  note: text(),
  explicit: integer({ mode: 'boolean' }),
  /** The key of the cover in the file store. */
  cover: text('cover_key'),
});

export const songs = sqliteTable('songs', {
  id: integer().primaryKey({ autoIncrement: true }),
  albumId: integer('album_id')
    .notNull()
    .references(() => albums.id),
  title: text({ length: 100 }).notNull(),
  /** ISO 8601. */
  duration: text().notNull(),
  metadata: text({ mode: 'json' }),
});

export const recordings = sqliteTable('recordings', {
  id: integer().primaryKey({ autoIncrement: true }),
  title: text({ length: 100 }).notNull(),
  audio: text({ mode: 'json' }).$type<StoredFile>().notNull(),
});

const bytes = customType<{ data: Uint8Array<ArrayBuffer> }>({ dataType: () => 'blob' });

/** Covers whose keys end in their format may be here, on the runtimes that have no bucket. New files go to a directory. */
export const files = sqliteTable('files', { key: text().primaryKey(), content: bytes().notNull() });
