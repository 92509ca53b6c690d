import { sql } from 'drizzle-orm';
import type { Database } from './storage.ts';

/** Stored databases have run these by their place in the list, so add to its end and change nothing. */
const MIGRATIONS = [
  `create table if not exists albums (
    id integer primary key autoincrement, title text not null, year integer not null, artist text not null,
    type text not null, metadata text not null, note text, explicit integer, cover_key text
  )`,
  `create table if not exists songs (
    id integer primary key autoincrement, album_id integer not null references albums (id), title text not null,
    duration text not null, metadata text
  )`,
  'create index if not exists songs_album on songs (album_id)',
  'create table if not exists files (key text primary key, content blob not null)',
  'create table if not exists recordings (id integer primary key autoincrement, title text not null, audio text not null)',
];

export async function migrate(db: Database): Promise<void> {
  await db.run(sql`create table if not exists migrations (place integer primary key)`);
  const done = await db.values<[number]>(sql`select place from migrations`);
  for (const [place, statement] of MIGRATIONS.entries()) {
    if (done.some(([ran]) => ran === place)) continue;
    await db.run(sql.raw(statement));
    await db.run(sql`insert or ignore into migrations values (${place})`);
  }
}
