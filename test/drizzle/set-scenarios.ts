import { InlineFormSet, ModelForm, modelFormSet } from '../../src/drizzle/index.ts';
import { FormDefinitionError, ValidationError } from '../../src/index.ts';
import { assert, errorOf, tick } from '../support/harness.ts';
import { range, refusalOf } from './runner.ts';

/** Sets and inline rows. */
export function setScenarios(scenario, { projects, tasks, notes, tags, taskTags, scope }) {
  const Task = ModelForm.define(tasks, { fields: ['title', 'parentId'], scope });
  const Tasks = modelFormSet(Task, { canDelete: true });
  const Note = ModelForm.define(notes, { fields: ['body'] });
  const ours = async (rows) =>
    (await rows(tasks)).filter((row) => row.orgId === 1).map((row) => `${row.id} ${row.title} ${row.parentId}`);

  for (const [title, set, expected] of [
    [
      'its parent',
      [
        { id: 2, parentId: 3 },
        { id: 1, DELETE: true },
      ],
      ['2 b 3', '3 c null'],
    ],
    [
      'its parent, and takes that one’s unique value',
      [
        { id: 1, DELETE: true },
        { id: 2, parentId: 3, title: 'a' },
      ],
      ['2 a 3', '3 c null'],
    ],
  ]) {
    scenario(`a row moves away before the deletion of ${title}`, async ({ save, rows }) => {
      assert.lengthOf(await save(Tasks, set, { partial: true }), 1);
      assert.deepEqual(await ours(rows), expected);
    });
  }

  scenario('a deletion that would take along a row of the payload is refused', async ({ form, rows }) => {
    const before = await rows(tasks);
    for (const kept of [{ id: 2 }, { id: 2, title: 'x' }, { id: 3, parentId: 2 }]) {
      const set = await form(Tasks, [kept, { id: 1, DELETE: true }, { title: 'new' }], { partial: true });
      assert.deepEqual([await refusalOf(set), await rows(tasks)], [['constraint@$body'], before]);
    }
  });

  scenario('a row is updated even if its form’s constructor drops the options', async ({ save, rows }) => {
    class Forgetful extends Task {
      constructor(data) {
        super(data);
      }
    }
    await save(modelFormSet(Forgetful), [{ id: 3, title: 'z' }], { partial: true });
    assert.deepEqual(await ours(rows), ['1 a null', '2 b 1', '3 z null']);
  });

  scenario('minNum counts what a cascade leaves', async ({ form, execute }) => {
    await execute('update tasks set project_id = 1 where org_id = 1');
    const Project = ModelForm.define(projects, {
      fields: [],
      overrides: { tasks: new InlineFormSet({ form: Task, minNum: 2 }) },
    });
    const patch = await form(Project, { tasks: [{ id: 1, DELETE: true }] }, { instance: { id: 1 } });
    assert.deepEqual(await refusalOf(patch), ['too_few_forms@tasks']);
  });

  scenario('a subclass of InlineFormSet has its methods called', async ({ errors, save, rows }) => {
    class AtMostOne extends InlineFormSet {
      validate(list) {
        if (list.length > 1) throw new ValidationError('One.', { code: 'one' });
      }
    }
    class Shouting extends AtMostOne {
      async clean(value, context) {
        await tick();
        return (await super.clean(value, context)).map((row) => ({ ...row, body: row.body.toUpperCase() }));
      }
    }
    for (const Inline of [AtMostOne, Shouting]) {
      const F = Task.extend({ notes: new Inline({ form: Note }) });
      assert.deepEqual(await errors(F, { title: 'x', notes: [{ body: 'a' }, { body: 'b' }] }), ['one@notes']);
      assert.deepEqual(await errors(F, { title: 'x', notes: [{}] }), ['required@notes.0.body']);
      await save(F, { title: Inline.name, notes: [{ body: 'a' }] });
    }
    assert.deepEqual(
      (await rows(notes)).slice(2).map((row) => row.body),
      ['a', 'A'],
    );
  });

  scenario('a set with commit: false writes nothing, and saveM2m saves its relations', async ({ db, form, rows }) => {
    const F = ModelForm.define(tasks, {
      fields: ['title'],
      scope,
      manyToMany: { tags: { through: taskTags, to: tags } },
    });
    const set = await form(modelFormSet(F, { canDelete: true }), [
      { id: 1, title: 'x', tags: [1] },
      { id: 3, DELETE: true },
      { title: 'y', tags: [2] },
    ]);
    const before = await rows(tasks);
    const values = await set.save({ commit: false });
    assert.deepEqual(
      [values, set.deletedObjects, await rows(tasks)],
      [
        [
          { id: 1, title: 'x' },
          { title: 'y', orgId: 1 },
        ],
        [before[2]],
        before,
      ],
    );
    await db.insert(tasks).values({ ...values[1], id: 9 });
    assert.instanceOf(await errorOf(() => set.saveM2m()), FormDefinitionError);
    await set.saveM2m([{ id: 1 }, { id: 9 }]);
    assert.includeDeepMembers(await rows(taskTags), [
      { taskId: 1, tagId: 1, orgId: 1 },
      { taskId: 9, tagId: 2, orgId: 1 },
    ]);
  });

  scenario('the children of 70 parents are counted in one query', async ({ save, errors, log }) => {
    const Parents = modelFormSet(Task.extend({ notes: new InlineFormSet({ form: Note, maxNum: 3 }) }));
    const stored = await save(
      Parents,
      range(70).map((n) => ({ title: `t${n}`, notes: [{ body: 'a' }] })),
    );
    const list = stored.map(({ id, title }) => ({ id, title, notes: range(1 + (id % 2)).map(() => ({ body: 'b' })) }));
    log.length = 0;
    await save(Parents, list);
    assert.isAtMost(log.filter(({ query }) => /^select/.test(query)).length, 6);
    const full = list.flatMap(({ id }, index) => (id % 2 ? `too_many_forms@${index}.notes` : []));
    assert.deepEqual(await errors(Parents, list), full);
  });
}
