import { sql } from 'drizzle-orm';
import { InlineFormSet, ModelForm, modelFormSet } from '../../src/drizzle/index.ts';
import { CharField, FieldList, FormDefinitionError } from '../../src/index.ts';
import { codes } from '../support/forms.ts';
import { assert, errorOf } from '../support/harness.ts';
import { range } from './runner.ts';
import { kits } from './schema.ts';
import { BOB } from './shop-schema.ts';

/** Keys and columns that drivers get wrong. */
export function keyScenarios(scenario, { instant, instantSql, idSql, orders, customers, scope }, dialect) {
  const { core, table, text, int, id } = kits[dialect];
  const key = (t) => [core.primaryKey({ columns: [t.id] })];

  scenario('under __all__, a response has the key that edits an inline row', async ({ save, rows, execute }) => {
    await execute(`create table extra (id ${idSql}, order_id varchar(48), name varchar(20))`);
    const extra = table('extra', { id: id(), orderId: text(48, 'order_id'), name: text(20) });
    const withChild = (options) => {
      const form = ModelForm.define(extra, { references: { orderId: orders.id }, ...options });
      return ModelForm.define(orders, { fields: ['shop'], overrides: { extra: new InlineFormSet({ form }) } });
    };
    const F = withChild({ fields: '__all__', unknownKeys: 'reject' });
    const instance = await save(F, { shop: 'a', extra: [{ name: 'x' }] });
    const row = { ...instance, extra: await rows(extra) };
    assert.deepEqual(F.serialize(row).extra, [{ name: 'x', id: 1 }]);
    await save(F, F.serialize(row), { instance });
    assert.deepEqual(await rows(extra), row.extra);
    assert.deepEqual(F.serialize({ shop: 'a', extra: [{ name: 'x' }] }).extra, [{ name: 'x' }]);
    for (const options of [{ fields: ['name'] }, { exclude: ['id'] }])
      assert.deepEqual(withChild(options).serialize(row).extra, [{ name: 'x' }]);
  });

  scenario('columns whose names are digits keep their values', async ({ save, execute }) => {
    const quoted = (name) => (dialect === 'mysql' ? `\`${name}\`` : `"${name}"`);
    await execute(`create table extra (id ${idSql}, name varchar(20), ${quoted(2024)} integer, ${quoted(7)} integer)`);
    const F = ModelForm.define(table('extra', { id: id(), name: text(20), y: int('2024'), 7: int() }), { exclude: [] });
    const instance = await save(F, { name: 'a', y: 5, 7: 6 });
    assert.deepEqual(instance, { id: 1, name: 'a', y: 5, 7: 6 });
    assert.deepEqual(await save(F, { name: 'b', y: 8, 7: 9 }, { instance }), { id: 1, name: 'b', y: 8, 7: 9 });
    const many = range(40).map((n) => ({ name: 'c', y: n, 7: -n - 1 }));
    const stored = await save(modelFormSet(F), many);
    assert.deepEqual(
      stored,
      many.map((row, n) => ({ ...row, id: n + 2 })),
    );
    const changed = stored.map((row) => ({ ...row, y: row.y + 1 }));
    assert.deepEqual(await save(modelFormSet(F), changed), changed);
  });

  scenario('an auto-increment that is the table’s key is saved and returned', async ({ save, execute, rows }) => {
    await execute(`create table extra (id ${idSql}, parent integer, name varchar(20))`);
    const numbered = { sqlite: () => int(), pg: () => core.serial(), mysql: () => int().autoincrement() }[dialect];
    const extra = table('extra', { id: numbered().notNull(), parent: int(), name: text(20) }, key);
    const form = ModelForm.define(extra, { fields: ['name'], references: { parent: extra.id } });
    const F = form.extend({ children: new InlineFormSet({ form }) });
    assert.deepEqual(await save(F, { name: 'a', children: [{ name: 'b' }] }), { id: 1, parent: null, name: 'a' });
    assert.deepEqual((await rows(extra))[1], { id: 2, parent: 1, name: 'b' });
  });

  scenario(
    'a custom type’s change is written, as is SQL, and each row gets its own $onUpdate',
    async ({ form, save, execute, rows }) => {
      await execute(
        `create table extra (id ${idSql}, parent integer, roles varchar(20), rev varchar(40))`,
        "insert into extra (roles) values ('a,b'), ('a')",
      );
      const roles = core.customType({
        dataType: () => 'varchar(20)',
        toDriver: (set) => [...set].join(),
        fromDriver: (text) => new Set(text.split(',')),
      });
      const extra = table('extra', {
        id: id(),
        parent: int(),
        roles: roles(),
        rev: text(40).$onUpdate(() => crypto.randomUUID()),
      });
      const fieldFor = (column) =>
        column === extra.roles
          ? new FieldList({ field: new CharField(), convert: (list) => new Set(list) })
          : undefined;
      const Child = ModelForm.define(extra, { fields: ['roles'], fieldFor, references: { parent: extra.id } });
      const [instance] = await rows(extra);
      assert.deepEqual((await save(Child, { roles: ['b'] }, { instance })).roles, new Set('b'));
      assert.deepEqual((await save(modelFormSet(Child), [{ id: 1, roles: ['c'] }]))[0].roles, new Set('c'));
      assert.equal((await (await form(Child, {}, { instance })).save({ values: { rev: sql`lower('X')` } })).rev, 'x');
      const Parents = modelFormSet(Child.extend({ children: new InlineFormSet({ form: Child }) }));
      const saved = await save(
        Parents,
        [1, 2].map((n) => ({ id: n, children: [{}] })),
      );
      assert.notEqual(saved[0].rev, saved[1].rev);
    },
  );

  scenario(
    'a linked row may begin with a null, and one that is made is held to the scope',
    async ({ form, save, execute, rows }) => {
      await execute(
        `create table extra (customer varchar(36), id ${idSql}, name varchar(20) unique)`,
        "insert into extra (name) values ('rock'), ('punk')",
        'drop table order_labels',
        'create table order_labels (order_id varchar(48), tag integer)',
      );
      const extra = table('extra', {
        customer: text(36).references(() => customers.id),
        id: id(),
        name: text(20).unique(),
      });
      const through = table('order_labels', { orderId: text(48, 'order_id'), tag: int() });
      const tags = {
        through,
        to: extra,
        toFieldName: 'name',
        create: true,
        references: { orderId: orders.id, tag: extra.id },
      };
      const F = ModelForm.define(orders, { fields: [], scope, manyToMany: { tags } });
      const instance = await save(F, { tags: ['rock'] });
      await save(F, { tags: ['punk'] }, { instance });
      assert.deepEqual(await rows(through), [{ orderId: instance.id, tag: 2 }]);
      class Hooked extends F {
        cleanTags = (chosen) => chosen.map((row) => Object.assign(row, { customer: BOB }));
      }
      assert.deepEqual(codes(await form(Hooked, { tags: ['new'] })), ['invalid_choice@tags']);
    },
  );

  if (dialect === 'sqlite') return;

  scenario('a key’s timestamp is matched with its microseconds', async ({ db, save, form, execute }) => {
    const now = dialect === 'pg' ? 'now()' : 'now(6)';
    await execute(
      `create table extra (n integer, at ${instantSql} default ${now}, name varchar(20), primary key (n, at))`,
      "insert into extra values (2, '2024-01-02 03:04:05.678999', 'a'), (3, '2024-01-02 03:04:05.678001', 'a'), (3, '2024-01-02 03:04:05.678002', 'a')",
    );
    const at = instant('at').notNull().default(sql.raw(now));
    const extra = table('extra', { n: int().notNull(), at, name: text(20) }, (t) => [
      core.primaryKey({ columns: [t.n, t.at] }),
    ]);
    const F = ModelForm.define(extra, { fields: '__all__' });
    const made = await save(F, { n: 1, name: 'a' });
    const [, read, twin] = await db.select().from(extra).orderBy(extra.n);
    for (const instance of [made, read])
      assert.deepEqual(await save(F, { ...F.serialize(instance), name: 'b' }, { instance }), {
        ...instance,
        name: 'b',
      });
    assert.match(
      (await errorOf(() => save(F, { name: 'b' }, { instance: twin, partial: true }))).message,
      /Several rows/,
    );
    const names = await db.select({ name: extra.name }).from(extra).orderBy(extra.n);
    assert.equal(names.map(({ name }) => name).join(''), 'bbaa');

    await execute('delete from extra where n = 3');
    const byTime = table('extra', { at: instant('at').primaryKey(), name: text(20) });
    const Rows = modelFormSet(ModelForm.define(byTime, { fields: ['name'] }), { canDelete: true });
    const set = await form(Rows, [
      { at: read.at, name: 'c' },
      { at: made.at, DELETE: true },
    ]);
    await set.save();
    assert.deepEqual(await db.select().from(extra), [{ ...read, name: 'c' }]);
  });

  if (dialect !== 'mysql') return;

  scenario('MySQL: a key with the default (uuid()) is saved and returned', async ({ save, execute, rows }) => {
    await execute('create table extra (id varchar(36) primary key default (uuid()), name varchar(20))');
    const extra = table('extra', { id: text(36).notNull().default(sql`(uuid())`), name: text(20) }, key);
    const saved = await save(modelFormSet(ModelForm.define(extra, { fields: '__all__' })), [
      { name: 'a' },
      { name: 'b' },
    ]);
    assert.sameDeepMembers(saved, await rows(extra));
    assert.deepEqual(
      saved.map(({ name }) => name),
      ['a', 'b'],
    );
  });

  scenario(
    'MySQL: an id above 2^53 is saved and returned, or refused if a number would round it',
    async ({ db, save, execute }) => {
      await execute(
        'create table extra (id bigint primary key auto_increment, name varchar(20)) auto_increment = 9007199254740993',
      );
      const formIn = (mode) =>
        ModelForm.define(table('extra', { id: core.bigint({ mode }).primaryKey().autoincrement(), name: text(20) }), {
          fields: ['name'],
        });
      const instance = await save(formIn('bigint'), { name: 'a' });
      assert.deepEqual(await save(formIn('bigint'), { name: 'b' }, { instance }), {
        id: 9_007_199_254_740_993n,
        name: 'b',
      });
      assert.instanceOf(await errorOf(() => save(formIn('number'), { name: 'c' })), FormDefinitionError);
      assert.deepEqual(await db.select({ name: sql`name` }).from(sql`extra`), [{ name: 'b' }]);
    },
  );

  scenario(
    'MySQL: onUpdateNow runs for an unchanged value, and for a change of children',
    async ({ save, execute, rows }) => {
      await execute(
        `create table extra (id ${idSql}, parent integer, name varchar(20), at timestamp not null default now() on update now())`,
      );
      const extra = table('extra', {
        id: id(),
        parent: int(),
        name: text(20),
        at: core.timestamp().notNull().defaultNow().onUpdateNow(),
      });
      const form = ModelForm.define(extra, { fields: '__all__', references: { parent: extra.id } });
      const F = form.extend({ children: new InlineFormSet({ form, required: false }) });
      await save(F, { name: 'a' });
      for (const more of [{ name: 'b' }, { children: [{ name: 'c' }] }]) {
        await execute("update extra set at = '2001-01-01'");
        const [instance] = await rows(extra);
        assert.isAbove((await save(F, { ...F.serialize(instance), ...more }, { instance })).at, instance.at);
      }
    },
  );
}
