import { kits } from './schema.ts';

/** A table with each kind of column that is hard to sort, and the SQL that makes it anew. */
export function listSchemaFor(dialect) {
  const { core, table, id, text, int, idSql } = kits[dialect];
  const [sqlite, pg] = [dialect === 'sqlite', dialect === 'pg'];
  const moods = ['low', 'high', 'even'];
  const orgId = () => int('org_id').notNull();
  const bands = table('bands', { id: id(), orgId: orgId(), name: text(20) });
  const records = table('records', {
    id: id(),
    orgId: orgId(),
    title: text(100).notNull(),
    year: int(),
    secret: text(20),
    bandId: int('band_id').references(() => bands.id),
    at: sqlite
      ? core.integer({ mode: 'timestamp_ms' })
      : pg
        ? core.timestamp({ withTimezone: true })
        : core.datetime({ fsp: 6 }),
    big: sqlite ? core.numeric({ mode: 'bigint' }) : core.bigint({ mode: 'bigint' }),
    score: dialect === 'mysql' ? core.float() : core.real(),
    mood: sqlite ? core.text({ enum: moods }) : pg ? core.pgEnum('list_mood', moods)() : core.mysqlEnum(moods),
    live: sqlite ? core.integer({ mode: 'boolean' }) : core.boolean(),
  });
  const tracks = table('tracks', {
    id: id(),
    orgId: orgId(),
    recordId: int('record_id').references(() => records.id),
    name: text(20),
  });
  const recordBands = table('record_bands', {
    recordId: int('record_id').references(() => records.id),
    bandId: int('band_id').references(() => bands.id),
  });
  const listed = `('${moods.join("', '")}')`;
  const [at, score, mood] = {
    sqlite: ['integer', 'real', 'text'],
    pg: ['timestamptz', 'real', 'list_mood'],
    mysql: ['datetime(6)', 'float', `enum${listed}`],
  }[dialect];
  const statements = [
    ...['record_bands', 'tracks', 'records', 'bands'].map((name) => `drop table if exists ${name}`),
    ...(pg
      ? [`do $$ begin create type list_mood as enum ${listed}; exception when duplicate_object then null; end $$`]
      : []),
    `create table bands (id ${idSql}, org_id integer not null, name varchar(20))`,
    `create table records (id ${idSql}, org_id integer not null, title varchar(100) not null, year integer, secret varchar(20), band_id integer, at ${at}, big bigint, score ${score}, mood ${mood}, live boolean)`,
    `create table tracks (id ${idSql}, org_id integer not null, record_id integer, name varchar(20))`,
    'create table record_bands (record_id integer, band_id integer)',
    "insert into bands (org_id, name) values (1, 'ann'), (1, 'bob'), (1, null), (2, 'ann'), (2, 'eve')",
  ];
  return { bands, records, tracks, recordBands, moods, statements, scope: ({ orgId: org = 1 }) => ({ orgId: org }) };
}
