import * as mysql from 'drizzle-orm/mysql-core';
import * as pg from 'drizzle-orm/pg-core';
import * as sqlite from 'drizzle-orm/sqlite-core';

export const kits = {
  sqlite: {
    core: sqlite,
    table: sqlite.sqliteTable,
    int: sqlite.integer,
    real: sqlite.real,
    idSql: 'integer primary key autoincrement',
    realSql: 'real',
    id: () => sqlite.integer().primaryKey({ autoIncrement: true }),
    text: (length, name = '') => sqlite.text(name, { length }),
  },
  pg: {
    core: pg,
    table: pg.pgTable,
    int: pg.integer,
    real: pg.doublePrecision,
    idSql: 'serial primary key',
    realSql: 'double precision',
    id: () => pg.serial().primaryKey(),
    text: (length, name = '') => pg.varchar(name, { length }),
  },
  mysql: {
    core: mysql,
    table: mysql.mysqlTable,
    int: mysql.int,
    real: mysql.double,
    idSql: 'integer primary key auto_increment',
    realSql: 'double',
    id: () => mysql.int().primaryKey().autoincrement(),
    text: (length, name = '') => mysql.varchar(name, { length }),
  },
};

/** The same tables in any dialect, and the SQL that makes them anew. */
export function schemaFor(dialect) {
  const { core, table, id, text, int, real, idSql, realSql } = kits[dialect];
  const artists = table('artists', {
    id: id(),
    name: text(20).notNull().unique(),
    owner: int(),
    mentorId: int('mentor_id').references(() => artists.id),
  });
  const genres = table('genres', {
    code: text(10).primaryKey(),
    label: text(20)
      .notNull()
      .$defaultFn(() => 'unnamed'),
  });
  const albums = table(
    'albums',
    {
      id: id(),
      title: text(30).notNull(),
      year: int(),
      status: text(10).notNull().default('draft'),
      artistId: int('artist_id')
        .notNull()
        .references(() => artists.id),
    },
    (t) => [core.unique().on(t.artistId, t.title)],
  );
  const songs = table(
    'songs',
    {
      id: id(),
      albumId: int('album_id')
        .notNull()
        .references(() => albums.id),
      track: int().notNull(),
      value: real(),
      guestId: int('guest_id').references(() => artists.id),
    },
    (t) => [core.uniqueIndex('songs_track').on(t.albumId, t.track)],
  );
  const albumGenres = table(
    'album_genres',
    {
      albumId: int('album_id')
        .notNull()
        .references(() => albums.id),
      genre: text(10)
        .notNull()
        .references(() => genres.code),
      note: text(10),
    },
    (t) => [core.primaryKey({ columns: [t.albumId, t.genre] })],
  );
  const references = (column, target) => `foreign key (${column}) references ${target}`;
  const statements = [
    ...['album_genres', 'songs', 'albums', 'genres', 'artists'].map((name) => `drop table if exists ${name}`),
    `create table artists (id ${idSql}, name varchar(20) not null unique, owner integer, mentor_id integer, ${references('mentor_id', 'artists (id)')})`,
    'create table genres (code varchar(10) primary key, label varchar(20) not null)',
    `create table albums (id ${idSql}, title varchar(30) not null, year integer, status varchar(10) not null default 'draft', artist_id integer not null, unique (artist_id, title), ${references('artist_id', 'artists (id)')})`,
    `create table songs (id ${idSql}, album_id integer not null, track integer not null check (track <> -1), value ${realSql}, guest_id integer, unique (album_id, track), ${references('album_id', 'albums (id)')}, ${references('guest_id', 'artists (id)')})`,
    `create table album_genres (album_id integer not null, genre varchar(10) not null, note varchar(10), primary key (album_id, genre), ${references('album_id', 'albums (id)')}, ${references('genre', 'genres (code)')})`,
    "insert into artists (name, owner) values ('Ann', 1), ('Bob', 2)",
    "insert into genres (code, label) values ('rock', 'Rock'), ('punk', 'Punk'), ('jazz', 'Jazz')",
  ];
  return { artists, genres, albums, songs, albumGenres, statements };
}
