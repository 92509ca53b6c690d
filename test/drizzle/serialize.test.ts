import { sql } from 'drizzle-orm';
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { InlineFormSet, ModelForm, modelFormSet, queryset } from '../../src/drizzle/index.ts';
import { describeForm } from '../../src/engine/writing/json-schema.ts';
import { planOf } from '../../src/form/form.ts';
import { FormDefinitionError, IntegerField, ModelChoiceField, ModelMultipleChoiceField } from '../../src/index.ts';
import { codes } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';
import { taskSchemaFor } from './task-schema.ts';

const { projects, tasks, notes, tags, taskTags, statements, scope } = taskSchemaFor('sqlite');
const Note = ModelForm.define(notes, { fields: ['taskId', 'body'], readOnly: ['id'], keyCase: 'pascal' });
const Task = ModelForm.define(tasks, {
  fields: ['title', 'parentId'],
  readOnly: ['id'],
  scope,
  keyCase: 'snake',
  envelope: 'task',
  manyToMany: { tags: { through: taskTags, to: tags, toFieldName: 'name' } },
  overrides: {
    project: new ModelChoiceField({ queryset: queryset(projects) }),
    notes: new InlineFormSet({ form: Note }),
  },
});

test('model forms: one form takes the request, saves the row and writes the response', async (env) => {
  const db = await env.openSqlite();
  for (const statement of statements) await db.run(sql.raw(statement));
  const options = { extras: { db } };
  const data = { id: 99, title: 'x', parent_id: 1, project: 1, tags: ['red'], notes: [{ Body: 'a' }] };
  const row = await new Task({ task: data }, options).save();
  const task = { id: 5, title: 'x', parent_id: 1, project: 1 };
  assert.deepEqual(Task.serialize(row), { task });
  const [red, children] = [{ id: 1, name: 'red', orgId: 1 }, [{ id: 3, orgId: 1, taskId: 5, body: 'a' }]];
  const whole = { task: { ...task, tags: ['red'], notes: [{ Id: 3, Body: 'a' }] } };
  for (const link of [red, 'red', { taskId: 5, tagId: 1, orgId: 1, tag: red }]) {
    assert.deepEqual(Task.serialize({ ...row, tags: [link], notes: children }), whole);
  }
  assert.throws(() => Task.serialize({ ...row, tags: [{ taskId: 5, tagId: 1 }] }), TypeError, 'tags.0');
  const Tasks = modelFormSet(Task, { canDelete: true });
  const saved = await new Tasks(
    [{ task: { ...whole.task, title: 'y' } }, { task: { id: 3, DELETE: true } }],
    options,
  ).save();
  assert.deepEqual(Tasks.serialize(saved), [{ task: { ...task, title: 'y' } }]);
  const refused = await new Tasks([{ task: { id: 4 } }], options).validate();
  assert.deepEqual([codes(refused), refused.problem.errors[0].pointer], [['invalid_choice@0.id'], '#/0/task/id']);
});

test('model forms: readOnly lists any column, and wins over fields', () => {
  const things = sqliteTable('things', {
    id: integer().primaryKey(),
    name: text().notNull(),
    twice: integer().generatedAlwaysAs(sql`id * 2`),
  });
  const F = ModelForm.define(things, { fields: '__all__', readOnly: ['id', 'name', 'twice'] });
  assert.deepEqual(new F({ id: 1, name: 'a', twice: 5 }).cleanedData, {});
  assert.deepEqual(F.serialize({ id: 1, name: '', twice: 2 }), { id: 1, name: '', twice: 2 });
  assert.throws(() => ModelForm.define(things, { fields: [], readOnly: ['nmae'] }), FormDefinitionError);
  assert.throws(
    () => ModelForm.define(things, { fields: [], readOnly: ['id'], overrides: { id: new IntegerField() } }),
    FormDefinitionError,
  );
});

test('model forms: a relation field cannot write a column of readOnly', () => {
  const choice = (options = {}) => new ModelChoiceField({ queryset: queryset(projects), ...options });
  const options = { fields: ['title'], readOnly: ['projectId'] };
  const F = ModelForm.define(tasks, options);
  const cause = '"project" is saved in "projectId"';
  assert.throws(
    () => ModelForm.define(tasks, { ...options, overrides: { project: choice() } }),
    FormDefinitionError,
    cause,
  );
  assert.throws(() => F.extend({ project: choice() }), FormDefinitionError, cause);
  assert.throws(() => F.extend({ project: choice({ writeOnly: true }) }), FormDefinitionError, cause);
  const Shown = F.extend({ project: choice({ readOnly: true }) });
  assert.deepEqual(new Shown({ title: 'x', project: 1, projectId: 1 }).cleanedData, { title: 'x' });
  assert.deepEqual(Object.keys(F.extend({ projectId: null, project: choice() }).fields), ['title', 'project']);
});

const people = sqliteTable('people', {
  id: integer().primaryKey(),
  badge: integer().unique(),
  name: text().unique(),
  mail: text().unique(),
});
const ann = { id: 1, badge: 70, name: 'Ann', mail: 'ann@example.com' };
const posts = sqliteTable('posts', {
  id: integer().primaryKey(),
  authorId: integer().references(() => people.id),
  editorId: integer().references(() => people.badge),
  plainId: integer(),
});

test('model forms: the value of a foreign key is never written as another column', () => {
  const by = (name, toFieldName, source = queryset(people)) =>
    ModelForm.define(posts, {
      fields: [],
      overrides: { [name]: new ModelChoiceField({ queryset: source, toFieldName }) },
    });
  for (const source of [queryset(people), [ann], () => [ann]]) {
    for (const column of ['name', 'badge']) {
      const F = by('authorId', column, source);
      assert.throws(() => F.serialize({ authorId: 1 }), TypeError, `"authorId" must be a row with "${column}"`);
      assert.deepEqual(F.serialize({ authorId: ann }), { authorId: ann[column] });
      assert.deepEqual(F.serialize({ authorId: null }), { authorId: null });
      assert.throws(() => by('author', column, source).serialize({ author: 1 }), TypeError, '"author"');
    }
    assert.throws(() => by('editorId', 'id', source).serialize({ editorId: 70 }), TypeError, 'may be its "badge"');
    assert.deepEqual(by('editorId', 'badge', source).serialize({ editorId: 70 }), { editorId: 70 });
    assert.deepEqual(by('editor', 'badge', source).serialize({ editorId: 70 }), { editor: 70 });
    assert.deepEqual(by('plainId', 'badge', source).serialize({ plainId: 70 }), { plainId: 70 });
  }
  assert.throws(() => by('plainId', 'name').serialize({ plainId: 1 }), TypeError, '"plainId"');
  assert.deepEqual(ModelForm.define(posts, { fields: ['editorId'] }).serialize({ editorId: 70 }), { editorId: 70 });
  const described = (name) => describeForm(planOf(by(name, 'name')), undefined, 'response').properties[name];
  assert.include(JSON.stringify(described('authorId')), 'string');
  assert.deepEqual(described('authorId'), described('author'));
});

test('model forms: a link without its row is written only if it cannot be an id', async (env) => {
  const linking = (to, toFieldName) => {
    const through = sqliteTable('links', {
      postId: integer().references(() => posts.id),
      to: integer().references(() => people[to]),
    });
    const F = ModelForm.define(posts, { fields: [], manyToMany: { seen: { through, to: people, toFieldName } } });
    return (...seen) => F.serialize({ seen }).seen;
  };
  assert.deepEqual(linking('id', 'name')('Ann', '2024', ann), ['Ann', '2024', 'Ann']);
  assert.deepEqual(linking('badge')(70, { postId: 1, to: 70 }, ann), [70, 70, 70]);
  assert.throws(() => linking('id', 'name')('Ann', 1), TypeError, '"seen.1" must be a row with "name"');
  assert.throws(() => linking('id', 'badge')(70), TypeError, '"seen.0"');
  assert.throws(() => linking('mail', 'name')('Ann'), TypeError, 'may be its "mail"');
  assert.throws(() => linking('badge', 'id')(70), TypeError, 'may be its "badge"');

  const words = sqliteTable('words', { id: text().primaryKey(), name: text().unique() });
  const chosen = new ModelMultipleChoiceField({ queryset: queryset(words), toFieldName: 'name' });
  const Words = ModelForm.define(posts, { fields: [], overrides: { chosen } });
  assert.throws(() => Words.serialize({ chosen: ['a'] }), TypeError, '"chosen.0"');

  const db = await env.openSqlite();
  for (const statement of statements) await db.run(sql.raw(statement));
  const manyToMany = { tags: { through: taskTags, to: tags, toFieldName: 'name', create: true } };
  const F = ModelForm.define(tasks, { fields: ['title'], scope, manyToMany });
  const data = { title: 'x', tags: ['red', '7'] };
  assert.deepEqual(F.serialize((await new F(data, { extras: { db } }).validate()).cleanedData), data);
  assert.throws(() => F.serialize({ title: 'x', tags: [1, 2] }), TypeError, '"tags.0"');
});

test('model forms: a set refuses an id or DELETE beside the envelope', async (env) => {
  const db = await env.openSqlite();
  for (const statement of statements) await db.run(sql.raw(statement));
  const Wrapped = Note.extend({}, { envelope: 'note' });
  const note = { TaskId: 1, Body: 'b' };
  const faults = async (F, data) =>
    (await new F(data, { extras: { db } }).validate()).problem.errors.map(({ code, pointer }) => `${code} ${pointer}`);
  const items = [
    { Id: 1, note },
    { id: 1, DELETE: true },
    { DELETE: true, note: { Id: 1 } },
    { other: 1, note },
  ];
  const expected = (at) => ['0/Id', '1/id', '1/DELETE', '2/DELETE'].map((key) => `unknown_field ${at}/${key}`);
  assert.deepEqual(await faults(modelFormSet(Wrapped, { canDelete: true }), items), expected('#'));
  const Parent = ModelForm.define(tasks, { fields: [], overrides: { notes: new InlineFormSet({ form: Wrapped }) } });
  assert.deepEqual(await faults(Parent, { notes: items }), expected('#/notes'));
});
