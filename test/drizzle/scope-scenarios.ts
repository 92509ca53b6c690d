import { InlineFormSet, ModelForm, modelFormSet, queryset } from '../../src/drizzle/index.ts';
import { FormDefinitionError, IntegerField, ModelChoiceField, ValidationError } from '../../src/index.ts';
import { assert, errorOf } from '../support/harness.ts';
import { refusalOf } from './runner.ts';
import { kits } from './schema.ts';

/** Tenants. */
export function scopeScenarios(scenario, { projects, tasks, notes, tags, taskTags, scope }, dialect) {
  const Note = ModelForm.define(notes, { fields: ['body'] });
  const Task = ModelForm.define(tasks, {
    fields: '__all__',
    scope,
    manyToMany: { tags: { through: taskTags, to: tags, required: false } },
    overrides: { notes: new InlineFormSet({ form: Note, required: false }) },
  });

  scenario('scope: every row that is written has its values', async ({ form, rows }) => {
    const data = { orgId: 1, title: 'x', projectId: 2, tags: [4], notes: [{ body: 'a' }] };
    const row = await (await form(Task, data, { extras: { orgId: 2 } })).save({ values: { orgId: 1 } });
    assert.deepEqual([row.orgId, (await rows(notes)).at(-1).orgId], [2, 2]);
    assert.deepInclude(await rows(taskTags), { taskId: row.id, tagId: 4, orgId: 2 });
    assert.equal((await (await form(Task, { title: 'x' })).save()).orgId, 1);
  });

  scenario('scope: every lookup sees only its rows', async ({ errors, db }) => {
    assert.deepEqual(await errors(Task, { title: 'a', projectId: 2, parentId: 4, tags: [4] }), [
      'unique@title',
      'invalid_choice@projectId',
      'invalid_choice@parentId',
      'invalid_choice@tags',
    ]);
    for (const own of [undefined, async () => db.select().from(tasks)]) {
      const Tasks = modelFormSet(Task, { canDelete: true, queryset: own });
      assert.deepEqual(
        await errors(Tasks, [
          { id: 4, title: 'x' },
          { id: 4, DELETE: true },
          { id: 1, title: 'y' },
        ]),
        ['invalid_choice@0.id', 'invalid_choice@1.id'],
      );
    }
    const Declared = Task.extend({
      project: new ModelChoiceField({ queryset: queryset(projects), toFieldName: 'name' }),
    });
    assert.deepEqual(
      [
        await errors(Declared, { title: 'x', project: 'theirs' }),
        await errors(Declared, { title: 'x', project: 'ours' }),
      ],
      [['invalid_choice@project'], []],
    );
  });

  scenario(
    'scope: a foreign key holds it with any field, and with several columns',
    async ({ errors, save, execute }) => {
      for (const options of [
        { overrides: { projectId: new IntegerField() } },
        { fieldClasses: { projectId: IntegerField } },
      ]) {
        const F = ModelForm.define(tasks, { fields: ['title', 'projectId'], scope, ...options });
        assert.deepEqual(
          await errors(modelFormSet(F), [
            { title: 'x', projectId: 1 },
            { title: 'y', projectId: 2 },
          ]),
          ['invalid_choice@1.projectId'],
        );
        assert.equal((await save(F, { title: Object.keys(options)[0], projectId: 1 })).projectId, 1);
      }
      const { core, table, int } = kits[dialect];
      await execute('create table extra (task integer, tag integer)');
      const extra = table('extra', { task: int(), tag: int() }, (t) => [
        core.foreignKey({ columns: [t.task, t.tag], foreignColumns: [taskTags.taskId, taskTags.tagId] }),
      ]);
      const Pair = ModelForm.define(extra, { fields: '__all__', scope });
      const data = { task: 4, tag: 4 };
      assert.deepEqual(
        [await errors(Pair, data), await errors(Pair, data, { extras: { orgId: 2 } })],
        [['invalid_choice@$body'], []],
      );
    },
  );

  scenario('scope: an instance of another is not written', async ({ form, rows, execute }) => {
    const before = await rows(tasks);
    const foreign = await form(Task, { title: 'x' }, { instance: before[3] });
    const error = await errorOf(() => foreign.save());
    assert.match(error.message, /outside the form's scope/);
    assert.notInstanceOf(error, ValidationError);
    assert.deepEqual(await refusalOf(await form(Task, { title: 'x' }, { instance: { id: 4 } })), ['constraint@$body']);
    assert.deepEqual(await rows(tasks), before);
    const deleting = await form(modelFormSet(Task, { canDelete: true }), [{ id: 3, DELETE: true }]);
    await execute('update tasks set org_id = 2 where id = 3');
    await deleting.save();
    assert.lengthOf(await rows(tasks), 4);
  });

  scenario('scope: one that would not hold is the program’s error', async ({ form }) => {
    for (const wrong of [({ org }) => ({ orgId: org }), () => ({ orgID: 1 }), async () => ({ orgId: 1 }), () => ({})]) {
      const F = ModelForm.define(tasks, { fields: ['title'], scope: wrong });
      assert.instanceOf(await errorOf(() => form(F, { title: 'x' })), FormDefinitionError);
      assert.instanceOf(await errorOf(() => form(modelFormSet(F), [{ title: 'x' }])), FormDefinitionError);
    }
  });
}
