import { desc, eq, sql } from 'drizzle-orm';
import { InlineFormSet, ModelForm, modelFormSet, queryset } from '../../src/drizzle/index.ts';
import {
  BooleanField,
  CharField,
  FieldList,
  FormDefinitionError,
  FormField,
  IntegerField,
  ModelChoiceField,
} from '../../src/index.ts';
import { assert, errorOf } from '../support/harness.ts';
import { range } from './runner.ts';

/** `find`, `load` and `save({ load: true })`. */
export function readScenarios(scenario, { projects, tasks, notes, tags, taskTags, scope }) {
  const readOnly = { readOnly: true };
  const Project = ModelForm.define(projects, { readOnly: ['id', 'name'] });
  const Note = ModelForm.define(notes, { fields: ['body'], readOnly: ['id'] });
  const link = { through: taskTags, to: tags, where: eq(tags.hidden, 0) };
  const Task = ModelForm.define(tasks, {
    fields: ['title', 'projectId'],
    readOnly: ['id', 'tagRows'],
    scope,
    verbatim: true,
    manyToMany: {
      tags: { ...link, toFieldName: 'name', create: true, required: false, orderBy: 'name' },
      tagRows: { ...link, form: ModelForm.define(tags, { readOnly: ['id'] }), orderBy: desc(tags.id) },
    },
    overrides: {
      project: new FormField({ form: Project, ...readOnly }),
      notes: new InlineFormSet({ form: Note, required: false, orderBy: '-body' }),
      noteCount: new IntegerField(readOnly),
      isBusy: new BooleanField(readOnly),
    },
    // Both tables have an `id`.
    annotations: {
      noteCount: () => sql`select count(*) from ${notes} where ${notes.taskId} = ${tasks.id}`,
      isBusy: () => sql`exists (select 1 from ${notes} where ${notes.taskId} = ${tasks.id} and ${notes.id} > 2)`,
    },
  });
  const bare = { projectId: null, tags: [], tagRows: [], project: null, notes: [], noteCount: 0, isBusy: false };

  scenario('what is saved is loaded, found, and can be sent back', async ({ db, form }) => {
    const extras = { db };
    const data = { title: 'x', projectId: 1, tags: ['red', 'new', 'blue'], notes: [{ body: 'a' }, { body: 'b' }] };
    const saved = await (await form(Task, data)).save({ load: true });
    const written = {
      id: 5,
      title: 'x',
      projectId: 1,
      tags: ['blue', 'new', 'red'],
      tagRows: [{ id: 5 }, { id: 2 }, { id: 1 }],
      project: { id: 1, name: 'ours' },
      notes: [
        { id: 4, body: 'b' },
        { id: 3, body: 'a' },
      ],
      noteCount: 2,
      isBusy: true,
    };
    assert.deepEqual(Task.serialize(saved), written);
    assert.deepInclude(saved, { noteCount: 2, isBusy: true });
    const instance = await Task.find({ id: '5' }, { extras });
    assert.deepEqual(instance, saved);
    const [row] = await db.select().from(tasks).where(eq(tasks.id, 5));
    assert.deepEqual(
      [await Task.load({ ...row, mine: 1 }, { extras }), 'notes' in row],
      [{ ...saved, mine: 1 }, false],
    );
    assert.deepEqual(await (await form(Task, written, { instance })).save({ load: true }), saved);

    const patch = (more) => form(Task, more, { instance, partial: true });
    assert.doesNotHaveAnyKeys(await (await patch({ tags: [] })).save(), ['tags', 'tagRows', 'noteCount']);
    const changed = await (await patch({ projectId: null, notes: [{ id: 3, DELETE: true }] })).save({ load: true });
    assert.deepEqual(Task.serialize(changed), {
      ...bare,
      id: 5,
      title: 'x',
      notes: [written.notes[0]],
      noteCount: 1,
      isBusy: true,
    });
  });

  scenario('a set loads its rows in the order of the payload', async ({ form }) => {
    const list = [
      ...range(120).map((n) => ({ title: `t${n}`, notes: [{ body: `n${n}` }], tags: [`g${n % 3}`] })),
      { id: 3, DELETE: true },
      { id: 1, title: 'a' },
    ];
    const saved = await (await form(modelFormSet(Task, { canDelete: true }), list)).save({ load: true });
    assert.deepEqual(
      saved.map((row) => [row.title, row.notes[0].body, row.tags[0]?.name, row.noteCount]),
      [...range(120).map((n) => [`t${n}`, `n${n}`, `g${n % 3}`, 1]), ['a', 'ours', undefined, 1]],
    );
  });

  scenario('find needs a whole key, and finds nothing for a value that cannot be one', async ({ db }) => {
    const extras = { db };
    for (const id of [undefined, null, '', 'x', '1.5', '1 or 1=1', 2 ** 60, '9'.repeat(30), 'a\0', {}, [1], 99, 4])
      assert.isUndefined(await Task.find({ id }, { extras }), String(id));
    assert.equal((await Task.find({ title: 'a' }, { extras: { db, orgId: 2 } })).id, 4);
    assert.isUndefined(await Task.find({ id: 4, orgId: 2 }, { extras }));
    assert.isUndefined(await Task.find({ id: 4 }, { extras, where: sql`1 = 0 or 1 = 1` }));
    assert.isUndefined(await Task.find({ id: 1 }, { extras, where: () => eq(tasks.title, 'b') }));
    const Misspelt = ModelForm.define(tasks, { fields: [], scope: () => ({ orgID: 1 }) });
    for (const [F, match] of [
      [Task, {}],
      [Task, { projectId: 1 }],
      [Task, { id: 1, nope: 1 }],
      [Misspelt, { id: 4 }],
    ])
      assert.instanceOf(await errorOf(() => F.find(match, { extras })), FormDefinitionError);
  });

  scenario('loading sees no row of another tenant, nor any outside a where', async ({ db, execute, rows }) => {
    await execute(
      'update tasks set project_id = 2 where id = 3',
      "insert into notes (org_id, task_id, body) values (2, 3, 'stray'), (1, 3, 'hidden')",
      'insert into task_tags (task_id, tag_id, org_id) values (3, 4, 1), (3, 3, 1), (3, 1, 2)',
    );
    const shown = queryset(notes, { where: () => sql`${notes.body} <> 'hidden'` });
    const F = Task.extend({ notes: new InlineFormSet({ form: Note, queryset: shown }), noteCount: null, isBusy: null });
    const [extras, stored] = [{ db }, await rows(tasks)];
    for (const row of [await F.find({ id: 3 }, { extras }), (await F.load(stored.slice(0, 3), { extras }))[2]])
      assert.deepInclude(row, { project: null, notes: [], tags: [], tagRows: [] });
    assert.match((await errorOf(() => F.load(stored, { extras }))).message, /outside the form's scope/);
    assert.instanceOf(await errorOf(() => F.load({ id: 4, projectId: null }, { extras })), FormDefinitionError);
    const Opaque = Task.extend({ notes: new InlineFormSet({ form: Note, queryset: () => [] }) });
    assert.instanceOf(await errorOf(() => Opaque.load([], { extras })), FormDefinitionError);
  });

  scenario('loading goes to any depth, also where a form nests itself', async ({ db, execute }) => {
    await execute('update tasks set parent_id = 2, project_id = 1 where id = 3');
    const Up = ModelForm.define(tasks, {
      readOnly: ['title'],
      overrides: { parent: new FormField({ form: () => Up, ...readOnly }) },
    });
    const extras = { db };
    assert.deepEqual(Up.serialize(await Up.find({ id: 3 }, { extras })), {
      title: 'c',
      parent: { title: 'b', parent: { title: 'a', parent: null } },
    });
    const Leaf = ModelForm.define(tasks, { readOnly: ['title'], overrides: { project: Task.fields.project } });
    const within = (form) =>
      ModelForm.define(tasks, { fields: [], overrides: { children: new InlineFormSet({ form }) } });
    const Down = within(within(Leaf));
    assert.deepEqual(Down.serialize(await Down.find({ id: 1 }, { extras })), {
      children: [{ children: [{ title: 'c', project: { id: 1, name: 'ours' } }] }],
    });
    await execute('update tasks set parent_id = 3 where id = 1');
    assert.match((await errorOf(() => Up.find({ id: 3 }, { extras }))).message, /circle/);
  });

  scenario(
    'loading gives each field what it writes: keys, or the row that has a name',
    async ({ db, execute, save }) => {
      await execute(
        'update tasks set project_id = 1',
        'insert into task_tags (task_id, tag_id, org_id) values (1, 2, 1)',
      );
      const byName = new ModelChoiceField({ queryset: queryset(projects), toFieldName: 'name' });
      for (const name of ['project', 'projectId']) {
        const F = ModelForm.define(tasks, {
          fields: [],
          manyToMany: { tags: link },
          overrides: {
            [name]: byName,
            tags: new FieldList({ field: new IntegerField() }),
            secret: new CharField({ writeOnly: true, required: false }),
          },
        });
        const instance = await F.find({ id: 1 }, { extras: { db } });
        assert.deepEqual([F.serialize(instance), instance.projectId], [{ [name]: 'ours', tags: [2] }, 1]);
        assert.equal((await save(F, F.serialize(instance), { instance })).projectId, 1);
      }
    },
  );

  scenario('the null that stands for a hidden row does not cut the link to it', async ({ db, execute, save }) => {
    await execute('update tasks set project_id = 2 where id = 1');
    for (const name of ['project', 'projectId']) {
      const field = new ModelChoiceField({ queryset: queryset(projects), toFieldName: 'name', required: false });
      const F = ModelForm.define(tasks, { fields: [], scope, overrides: { [name]: field } });
      const instance = await F.find({ id: 1 }, { extras: { db } });
      assert.deepEqual(F.serialize(instance), { [name]: null });
      assert.equal((await save(F, { [name]: null }, { instance })).projectId, 2);
    }
  });

  scenario(
    'a row that a save does not write is loaded as it is now, or returned as it was given',
    async ({ db, form, execute }) => {
      const instance = await Task.find({ id: 1 }, { extras: { db } });
      const patch = (data) => form(Task, data, { instance, partial: true });
      assert.deepEqual(await (await patch({})).save(), instance);
      await execute("update tasks set title = 'newer' where id = 1");
      assert.equal((await (await patch({ tags: ['red'] })).save({ load: true })).title, 'newer');
    },
  );

  scenario(
    'nothing is asked ahead of a hook, for rows that are not sent, or for too many',
    async ({ db, errors, log, rows }) => {
      class Moving extends Task {
        async cleanTitle(title) {
          await db.update(projects).set({ orgId: 2 });
          return title;
        }
      }
      assert.deepEqual(await errors(Moving, { title: 'x', projectId: 1, tags: ['red'] }), ['invalid_choice@projectId']);
      const Owned = ModelForm.define(notes, { fields: ['body'], scope: ({ user }) => ({ orgId: user.orgId }) });
      const withNotes = (form) =>
        ModelForm.define(tasks, {
          fields: [],
          overrides: { notes: new InlineFormSet({ form, required: false, maxNum: 2 }) },
        });
      for (const sent of [[], null]) assert.deepEqual(await errors(withNotes(Owned), { notes: sent }), []);
      const [instance] = await rows(tasks);
      log.length = 0;
      assert.deepEqual(
        [await errors(withNotes(Note), { notes: range(9).map((id) => ({ id })) }, { instance }), log],
        [['too_many_forms@notes'], []],
      );
    },
  );

  scenario(
    'lookups are asked ahead, and a hook may still store the row that a later field names',
    async ({ db, errors }) => {
      const calls = [];
      const own = (name) => queryset(projects, { where: () => void calls.push(name) });
      class Hooked extends ModelForm.define(tasks, {
        fields: ['title', 'projectId', 'before', 'after'],
        overrides: {
          before: new ModelChoiceField({ queryset: own('before') }),
          after: new ModelChoiceField({ queryset: own('after') }),
        },
      }) {
        async cleanTitle(title) {
          calls.push('title');
          await db.insert(projects).values({ orgId: 1, name: title });
          return title;
        }

        cleanBefore = (row) => calls.push('hook') && row;
      }
      assert.deepEqual(await errors(Hooked, { title: 'x', projectId: 3, before: 1, after: 3 }), []);
      assert.deepEqual(calls, ['title', 'before', 'hook', 'after']);
    },
  );
}
