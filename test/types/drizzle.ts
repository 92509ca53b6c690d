import { sql } from 'drizzle-orm';
import * as mysql from 'drizzle-orm/mysql-core';
import * as pg from 'drizzle-orm/pg-core';
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import * as f from 'fetch-api-forms';
import { CharField, type Input, ModelChoiceField, type Output } from 'fetch-api-forms';
import { InlineFormSet, ModelForm, modelFormSet, queryset } from 'fetch-api-forms/drizzle';
import type { Temporal } from 'temporal-spec';
import { expectType } from './helpers.ts';

declare const request: Request;
declare const db: object;

const genres = sqliteTable('genres', { id: integer().primaryKey(), name: text().notNull() });
const albums = sqliteTable('albums', {
  id: integer().primaryKey(),
  title: text().notNull(),
  year: integer(),
  type: text({ enum: ['cd', 'vinyl'] })
    .notNull()
    .default('cd'),
  at: integer({ mode: 'timestamp' }).notNull(),
});
const songs = sqliteTable('songs', {
  id: integer().primaryKey(),
  albumId: integer().notNull(),
  title: text().notNull(),
});

class All extends ModelForm.define(albums, { fields: '__all__' }) {}
expectType<Output<typeof All>>().toBe<{ title: string; at: Date; year?: number | null; type?: 'cd' | 'vinyl' }>();
expectType<Input<typeof All>['at']>().toBe<string>();
const form = await All.createFromRequest(request, { extras: { db } });
expectType(await form.save()).toBe<typeof albums.$inferSelect>();
expectType(await form.save({ commit: false })).toBe<typeof albums.$inferInsert>();
// @ts-expect-error: the database is required
await All.createFromRequest(request);
// @ts-expect-error: fields or exclude is required
ModelForm.define(albums, {});
// @ts-expect-error: there is no such column
ModelForm.define(albums, { fields: ['titel'] });
// @ts-expect-error: overrides
ModelForm.define(albums, { fields: ['title'], overides: {} });

class Song extends ModelForm.define(songs, { exclude: ['albumId'] }) {}
class Album extends ModelForm.define(albums, {
  fields: ['title', 'year'],
  manyToMany: { genres: { through: songs, to: genres } },
  overrides: {
    year: new CharField(),
    songs: new InlineFormSet({ form: Song }),
    main: new ModelChoiceField({ queryset: queryset(genres) }),
  },
}) {
  declare extras: { db: object; user: string };
  cleanTitle(title: string) {
    return title + this.instance?.title;
  }
}
type Data = Output<typeof Album>;
expectType<[Data['year'], Data['genres'], Data['main']]>().toBe<
  [string, (typeof genres.$inferSelect)[], typeof genres.$inferSelect]
>();
export const items: Input<typeof Album>['songs'] = [{ title: 'a' }, { id: 1, title: 'b' }, { id: 2, DELETE: true }];
// @ts-expect-error: a new song needs its title
export const untitled: Input<typeof Album>['songs'] = [{}];
expectType(
  await (await Album.extend({ year: null }).createFromRequest(request, { extras: { db, user: 'a' } })).save(),
).toBe<typeof albums.$inferSelect>();

class Songs extends modelFormSet(Song, { canDelete: true }) {
  clean() {
    expectType(this.cleanedData.map((row) => row.title)).toBe<(string | undefined)[]>();
  }
}
expectType((await Songs.createFromRequest(request, { extras: { db } })).newObjects).toBe<
  (typeof songs.$inferSelect)[]
>();

const onPostgres = pg.pgTable('things', {
  id: pg.serial().primaryKey(),
  number: pg.integer().generatedAlwaysAsIdentity(),
  twice: pg.integer().generatedAlwaysAs(sql`2`),
  day: pg.date().notNull(),
  price: pg.numeric().notNull(),
  tags: pg.text().array().notNull(),
  big: pg.bigint({ mode: 'bigint' }).notNull(),
  data: pg.jsonb().$type<{ a: 1 }>().notNull(),
});
class OnPostgres extends ModelForm.define(onPostgres, { fields: '__all__' }) {}
expectType<Output<typeof OnPostgres>>().toBe<{
  day: Temporal.PlainDate;
  price: string;
  tags: string[];
  big: bigint;
  data: { a: 1 };
}>();

const onMysql = mysql.mysqlTable('things', {
  id: mysql.int().primaryKey().autoincrement(),
  at: mysql.datetime({ mode: 'string' }),
});
class OnMysql extends ModelForm.define(onMysql, { exclude: [] }) {}
expectType<Output<typeof OnMysql>>().toBe<{ at?: Date | null }>();

const tasks = pg.pgTable('tasks', {
  id: pg.serial().primaryKey(),
  number: pg.integer().generatedByDefaultAsIdentity(),
  fixed: pg.integer().generatedAlwaysAsIdentity(),
  rank: pg.integer().notNull().default(0),
  projectId: pg.integer().notNull(),
  days: pg.date().array().notNull(),
  at: pg.timestamp().notNull(),
  clock: pg.time().notNull(),
  span: pg.interval().notNull(),
  price: pg.numeric({ mode: 'number' }).notNull(),
});
class Numbered extends ModelForm.define(tasks, { fields: ['id', 'number'] }) {}
expectType<Output<typeof Numbered>>().toBe<{ id?: number; number?: number }>();
class Task extends ModelForm.define(tasks, {
  exclude: [],
  overrides: { project: new ModelChoiceField({ queryset: queryset(genres) }) },
  manyToMany: { tags: { through: songs, to: genres, toFieldName: 'name', create: true } },
  scope: ({ rank }: { rank: number }) => ({ rank }),
}) {}
expectType<Output<typeof Task>>().toBe<{
  rank?: number;
  days: Temporal.PlainDate[];
  at: Date;
  clock: Temporal.PlainTime;
  span: Temporal.Duration;
  price: number;
  project: typeof genres.$inferSelect;
  tags: Partial<typeof genres.$inferSelect>[];
}>();
expectType<Input<typeof Task>['price']>().toBe<string | number>();
class Tasks extends modelFormSet(Task, { canDelete: true }) {}
export const deletion: Input<typeof Tasks> = [{ id: 1, DELETE: true }];
class Labelled extends ModelForm.define(tasks, { fields: ['projectId'], overrides: { project: new CharField() } }) {}
expectType<Output<typeof Labelled>>().toBe<{ projectId: number; project: string }>();

class Classes extends ModelForm.define(albums, {
  fields: ['title', 'year', 'at'],
  fieldClasses: { title: f.DateField, year: f.EmailField, at: f.FileField },
}) {}
expectType<Output<typeof Classes>>().toBe<{ title: Temporal.PlainDate; year?: string | null; at: File }>();
type BuiltIn = (typeof f)[Extract<keyof typeof f, `${string}Field${'' | 'List'}`>];
declare const anyBuiltIn: BuiltIn;
ModelForm.define(albums, { fields: ['title'], fieldClasses: { title: anyBuiltIn } });

// toFieldName beside a queryset that is written in place
const ByName = f.Form.define({
  one: new ModelChoiceField({ queryset: queryset(genres), toFieldName: 'name' }),
  many: new f.ModelMultipleChoiceField({ toFieldName: 'name', queryset: queryset(genres), required: false }),
  own: new ModelChoiceField({ queryset: (keys) => keys.map((key) => ({ code: String(key) })), toFieldName: 'code' }),
});
expectType<Output<typeof ByName>['one']>().toBe<typeof genres.$inferSelect>();
expectType<f.Serialized<typeof ByName>['one' | 'own']>().toBe<string>();
expectType<NonNullable<f.Serialized<typeof ByName>['many']>>().toBe<string[]>();
// @ts-expect-error: there is no such column
new ModelChoiceField({ queryset: queryset(genres), toFieldName: 'nmae' });
// @ts-expect-error: there is no such column
new f.ModelMultipleChoiceField({ queryset: queryset(genres), toFieldName: 'nmae' });
