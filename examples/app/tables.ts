import { customType, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';

export const albums = sqliteTable('albums', {
  id: integer().primaryKey({ autoIncrement: true }),
  title: text({ length: 100 }).notNull(),
  year: integer().notNull(),
  artist: text({ mode: 'json' }).$type<{ name: string; genres: string[]; members: number }>().notNull(),
  type: text({ enum: ['cd', 'vinyl'] }).notNull(),
  metadata: text({ mode: 'json' }).$type<Record<string, string>>().notNull(),
  note: text(),
  explicit: integer({ mode: 'boolean' }),
  /** The name of the cover in the file store. Its ending is the image's format. */
  coverKey: text('cover_key'),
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

const bytes = customType<{ data: Uint8Array<ArrayBuffer> }>({ dataType: () => 'blob' });

/** The file store of the runtimes that have no bucket. */
export const files = sqliteTable('files', { key: text().primaryKey(), content: bytes().notNull() });
