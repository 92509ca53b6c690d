// Model forms on tables with custom types and no foreign keys.
import * as pg from 'drizzle-orm/pg-core';
import * as f from 'fetch-api-forms';
import { InlineFormSet, ModelForm, modelFormSet } from 'fetch-api-forms/drizzle';
import { expectType } from './helpers.ts';

const code = pg.customType<{ data: string }>({ dataType: () => 'varchar(48)' });
const users = pg.pgTable('users', { id: code().primaryKey(), name: pg.text().notNull(), secret: pg.text() });
const posts = pg.pgTable('posts', { id: pg.serial().primaryKey(), authorId: code().notNull(), body: pg.text() });

class Shown extends ModelForm.define(users, { readOnly: ['id', 'name'] }) {}
expectType<f.Serialized<typeof Shown>>().toBe<{ id: string; name: string }>();
expectType<keyof f.Input<typeof Shown> & 'secret'>().toBe<never>();

class Post extends ModelForm.define(posts, {
  fields: '__all__',
  references: { authorId: users.id },
  fieldFor: (column) => (column.getSQLType() === 'money' ? new f.DecimalField() : undefined),
}) {}
expectType(new Post().cleanedData.authorId).toBe<string>();

// @ts-expect-error: a table is no column
ModelForm.define(posts, { fields: [], references: { authorId: users } });

class User extends ModelForm.define(users, {
  fields: ['name'],
  overrides: { posts: new InlineFormSet({ form: Post }) },
}) {}
type Written = NonNullable<f.Serialized<typeof User>['posts']>[number];
expectType<Written['id']>().toBe<number | undefined>();
User.serialize({ name: 'Ann', posts: [{ authorId: 'a' }, { id: 1, authorId: 'a' }] });

const Listed = modelFormSet(ModelForm.define(posts, { fields: ['body'] }));
expectType<keyof f.Serialized<typeof Listed>[number]>().toBe<'body'>();
