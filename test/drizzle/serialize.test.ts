import { sql } from 'drizzle-orm';
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { InlineFormSet, ModelForm, modelFormSet, queryset } from '../../src/drizzle/index.ts';
import { FormDefinitionError, IntegerField, ModelChoiceField } from '../../src/index.ts';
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
