import { eq, sql } from 'drizzle-orm';
import { ModelForm, modelFormSet, queryset } from '../../src/drizzle/index.ts';
import { CharField, FormDefinitionError, ModelChoiceField } from '../../src/index.ts';
import { assert } from '../support/harness.ts';
import { range, refusalOf } from './runner.ts';
import { kits } from './schema.ts';

/** Which columns a form writes, and with what. */
export function fieldScenarios(scenario, { projects, tasks, tags, taskTags, scope }, dialect) {
  const { core, table, id, text, int, idSql } = kits[dialect];

  scenario('an override replaces its column’s field', async ({ save, errors }) => {
    const project = new ModelChoiceField({
      queryset: queryset(projects, { where: eq(projects.id, 1) }),
      required: false,
    });
    for (const F of [
      ModelForm.define(tasks, { exclude: ['parentId'], overrides: { project } }),
      ModelForm.define(tasks, { exclude: ['parentId'] }).extend({ project }),
    ]) {
      assert.deepEqual(Object.keys(F.fields), ['orgId', 'title', 'project']);
      const data = { orgId: 1, title: crypto.randomUUID().slice(0, 8) };
      assert.isNull((await save(F, { ...data, projectId: 2 })).projectId);
      assert.deepEqual(await errors(F, { ...data, title: 'x', project: 2 }), ['invalid_choice@project']);
    }
  });

  scenario('a declared field is held to the rules of its column', async ({ errors }) => {
    const F = ModelForm.define(tags, { fields: ['name'], overrides: { name: new CharField() }, scope });
    assert.deepEqual(await errors(F, { name: 'x'.repeat(11) }), ['max_length@name']);
    assert.deepEqual(await errors(modelFormSet(F), [{ name: 'fine' }, { name: 'x'.repeat(11) }]), [
      'max_length@1.name',
    ]);
  });

  scenario(
    'a column that fields names is written, or refused when the form is defined',
    async ({ save, errors, execute }) => {
      assert.equal(
        (await save(ModelForm.define(projects, { fields: ['id', 'name'], scope }), { id: 77, name: 'x' })).id,
        77,
      );
      const generated = table('extra', { id: id(), twice: int().generatedAlwaysAs(sql`2`) });
      assert.throws(() => ModelForm.define(generated, { fields: ['twice'] }), FormDefinitionError, 'twice');
      if (dialect !== 'pg') return;
      await execute('create table extra (id serial primary key, owner serial references projects)');
      const F = ModelForm.define(table('extra', { id: id(), owner: core.serial().references(() => projects.id) }), {
        fields: ['owner'],
      });
      assert.deepEqual([await save(F, { owner: 2 }), await errors(F, {})], [{ id: 1, owner: 2 }, ['required@owner']]);
    },
  );

  scenario('an update keeps its key unless fields lists it', async ({ save, errors, execute, rows }) => {
    await execute('create table extra (id varchar(36) primary key, name varchar(9))');
    const key =
      dialect === 'pg' ? text(36).default(sql`gen_random_uuid()`) : text(36).$defaultFn(() => crypto.randomUUID());
    const extra = table('extra', { id: key.primaryKey(), name: text(9) });
    const All = ModelForm.define(extra, { fields: '__all__' });
    const instance = await save(All, { id: 'own', name: 'a' });
    assert.deepEqual(await save(All, { id: 'other', name: 'b' }, { instance, partial: true }), {
      id: 'own',
      name: 'b',
    });
    assert.deepEqual(await errors(modelFormSet(All), [{ id: 'other', name: 'c' }]), ['invalid_choice@0.id']);
    await save(modelFormSet(All), [{ id: 'own', name: 'c' }]);
    await save(ModelForm.define(extra, { fields: ['id'] }), { id: 'other' }, { instance });
    assert.deepEqual(await rows(extra), [{ id: 'other', name: 'c' }]);
  });

  scenario('the values of save count in a unique constraint, and not the default', async ({ form, execute, save }) => {
    await execute(
      `create table extra (id ${idSql}, lang varchar(2) not null default 'en', slug varchar(9), unique (lang, slug))`,
    );
    const extra = table('extra', { id: id(), lang: text(2).notNull().default('en'), slug: text(9) }, (t) => [
      core.unique().on(t.lang, t.slug),
    ]);
    const F = ModelForm.define(extra, { fields: ['slug'] });
    await save(F, { slug: 'a' });
    assert.include(await (await form(F, { slug: 'a' })).save({ values: { lang: 'de' } }), { lang: 'de' });
    assert.deepEqual(await refusalOf(await form(F, { slug: 'a' })), ['unique_together@$body']);
  });

  const linked = (more) =>
    ModelForm.define(tasks, {
      fields: ['title'],
      scope,
      manyToMany: { tags: { through: taskTags, to: tags, required: false, ...more } },
    });
  const tagIds = async (rows, taskId) =>
    (await rows(taskTags))
      .filter((link) => link.taskId === taskId)
      .map((link) => link.tagId)
      .sort();

  scenario(
    'a link outside manyToMany.where is left alone, and an unchanged list is no change',
    async ({ form, rows, execute }) => {
      await execute('insert into task_tags (task_id, tag_id, org_id) values (1, 1, 1), (1, 3, 1)');
      const F = linked({ where: eq(tags.hidden, 0) });
      const [instance] = await rows(tasks);
      const patch = (list) => form(F, { tags: list }, { instance, partial: true });
      assert.deepEqual(
        [(await patch(['1'])).changedData, (await patch([1, 2])).changedData, (await patch([])).changedData],
        [[], ['tags'], ['tags']],
      );
      const set = async (list) => (await form(modelFormSet(F), [{ id: 1, title: 'a', tags: list }])).hasChanged();
      assert.deepEqual([await set([1]), await set([2])], [false, true]);
      await (await patch([2])).save();
      assert.deepEqual(await tagIds(rows, 1), [2, 3]);
      await (await patch([])).save();
      assert.deepEqual([await tagIds(rows, 1), (await patch([])).changedData], [[3], []]);
    },
  );

  scenario('links go by name, and missing rows are made in the same save', async ({ form, save, errors, rows }) => {
    assert.deepEqual(await errors(linked({ toFieldName: 'name' }), { title: 'x', tags: ['red', 'new'] }), [
      'invalid_choice@tags',
    ]);
    assert.throws(() => linked({ toFieldName: 'hidden' }), FormDefinitionError, 'unique');
    const F = linked({ toFieldName: 'name', create: true, where: eq(tags.hidden, 0) });
    assert.deepEqual(await errors(F, { title: 'x', tags: ['fine', 'x'.repeat(11)] }), ['max_length@tags.1']);
    assert.deepEqual(await errors(F, { title: 'x', tags: ['secret'] }), ['invalid_choice@tags']);
    const namesOf = async ({ id }) => {
      const [all, ids] = [await rows(tags), await tagIds(rows, id)];
      return all
        .filter((tag) => ids.includes(tag.id))
        .map((tag) => `${tag.orgId} ${tag.name}`)
        .sort();
    };
    const [x, y] = await save(modelFormSet(F), [
      { title: 'x', tags: ['red', 'new', ' new'] },
      { title: 'y', tags: ['new', 'more'] },
    ]);
    assert.deepEqual(
      [await namesOf(x), await namesOf(y)],
      [
        ['1 new', '1 red'],
        ['1 more', '1 new'],
      ],
    );
    const racing = await Promise.all(
      range(4).map((n) => form(F, { title: `r${n}`, tags: n % 2 ? ['p', 'q'] : ['q', 'p'] })),
    );
    for (const row of await Promise.all(racing.map((each) => each.save())))
      assert.deepEqual(await namesOf(row), ['1 p', '1 q']);
    const late = await form(F, { title: 'z', tags: ['never'] });
    await save(F, { title: 'z' });
    assert.deepEqual([await refusalOf(late), (await rows(tags)).length], [['unique@title'], 8]);
  });
}
