import { eq, sql } from 'drizzle-orm';
import fc from 'fast-check';
import { InlineFormSet, ModelForm, modelFormSet } from '../../src/drizzle/index.ts';
import {
  FieldList,
  IntegerField,
  ModelChoiceField,
  ModelMultipleChoiceField,
  ValidationError,
} from '../../src/index.ts';
import { codes } from '../support/forms.ts';
import { assert } from '../support/harness.ts';

const SEED = 20_260_114;

/** What the database holds, by titles and names, as ids differ between databases. Each task is `{ parent, notes, tags }`. */
function stateOf([taskRows, noteRows, tagRows, links], orgId) {
  const titleOf = (id) => taskRows.find((row) => row.id === id)?.title ?? null;
  const entries = taskRows
    .filter((task) => task.orgId === orgId)
    .map(({ id, title, parentId }) => [
      title,
      {
        parent: titleOf(parentId),
        notes: noteRows
          .filter((note) => note.taskId === id)
          .map((note) => note.body)
          .sort(),
        tags: links
          .filter((link) => link.taskId === id)
          .map((link) => tagRows.find((tag) => tag.id === link.tagId).name)
          .sort(),
      },
    ]);
  return Object.fromEntries(entries);
}

/** A simple model of a set's save: changes, then deletions with their cascades, then new rows. Undefined if it must fail. */
function modelSave([taskRows, noteRows, tagRows, links], items) {
  let tasks = taskRows.map((task) => ({ ...task }));
  let notes = noteRows.map((note) => ({ ...note }));
  const tags = [...tagRows];
  let linked = [...links];
  const kept = items.filter((item) => !item.DELETE).map((item, index) => ({ ...item, id: item.id ?? -1 - index }));
  for (const { id, title, parentId } of kept) {
    const task = id < 0 ? tasks[tasks.push({ id, orgId: 1, parentId: null }) - 1] : tasks.find((row) => row.id === id);
    if (!task || (parentId && !taskRows.some((row) => row.id === parentId))) return undefined;
    Object.assign(task, title && { title }, parentId !== undefined && { parentId });
  }
  const gone = new Set(
    items.filter((item) => item.DELETE && taskRows.some(({ id }) => id === item.id)).map((item) => item.id),
  );
  for (const id of gone) for (const task of tasks) if (task.parentId === id) gone.add(task.id);
  if (kept.some(({ id }) => gone.has(id))) return undefined;
  tasks = tasks.filter((task) => !gone.has(task.id));
  for (const item of kept) {
    for (const { id, body, DELETE } of item.notes ?? []) {
      const note = id && notes.find((row) => row.id === id);
      if (body === 'boom' || (id && !note && !DELETE)) return undefined;
      if (DELETE) notes = notes.filter((row) => row !== note);
      else if (note) note.body = body;
      else notes.push({ taskId: item.id, body });
    }
    if (!item.tags) continue;
    linked = linked.filter((link) => link.taskId !== item.id);
    for (const name of new Set(item.tags)) {
      const tag =
        tags.find((row) => row.name === name && row.orgId === 1) ?? tags[tags.push({ id: name, name, orgId: 1 }) - 1];
      linked.push({ taskId: item.id, tagId: tag.id });
    }
  }
  return stateOf([tasks, notes, tags, linked], 1);
}

/** Random saves, one after another on the same rows. */
export function propertyScenarios(scenario, { projects, tasks, notes, tags, taskTags, scope }) {
  const formWith = (link) =>
    ModelForm.define(tasks, {
      fields: '__all__',
      scope,
      manyToMany: { tags: { through: taskTags, to: tags, required: false, ...link } },
      overrides: {
        notes: new InlineFormSet({ form: ModelForm.define(notes, { fields: '__all__' }), required: false }),
      },
    });
  const [ByName, ById] = [formWith({ toFieldName: 'name', create: true }), formWith({})];
  const readAll = async (rows) => [await rows(tasks), await rows(notes), await rows(tags), await rows(taskTags)];
  const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
  const pick = (list, n) => list[n % list.length];

  scenario('random saves end as a model says, or leave the database untouched', async ({ db, form, rows, spy }) => {
    const note = fc.record({
      action: fc.constantFrom('add', 'add', 'change', 'delete'),
      n: fc.nat(),
      boom: fc.nat(14),
    });
    const item = fc.record({
      action: fc.constantFrom('add', 'add', 'change', 'change', 'delete'),
      n: fc.nat(),
      title: fc.constantFrom('same', 'new', 'of a deleted row'),
      parent: maybe(fc.nat()),
      tags: maybe(fc.array(fc.constantFrom('red', 'blue', 'x', 'y', 'z'), { maxLength: 3 })),
      notes: maybe(fc.array(note, { maxLength: 3 })),
    });
    const step = fc.record({
      items: fc.array(item, { minLength: 1, maxLength: 4 }),
      trouble: fc.constantFrom('none', 'none', 'vanish', 'crash'),
      n: fc.nat(),
    });
    const outcomes = { saved: 0, refused: 0, crashed: 0 };
    const { batch } = db;
    let serial = 0;
    for (const { items, trouble, n } of fc.sample(step, { seed: SEED, numRuns: 80 })) {
      const [stored, storedNotes] = (await readAll(rows)).map((list) => list.filter((row) => row.orgId === 1));
      const [unnamed, freed] = [[...stored], []];
      const take = (list, index) => list.splice(index % list.length, 1)[0];
      const payload = items.map((each) => {
        const row = each.action === 'add' ? undefined : take(unnamed, each.n);
        if (row && each.action === 'delete') return freed.push(row.title) && { id: row.id, DELETE: true };
        // A parent is older than its child, so that no circle comes about.
        const parent = pick([null, ...stored.filter(({ id }) => !row || id < row.id)], each.parent ?? 0);
        const own = storedNotes.filter((other) => other.taskId === row?.id);
        return {
          id: row?.id,
          title: (each.title === 'same' ? row?.title : each.title !== 'new' && freed.pop()) || `t${serial++}`,
          parentId: each.parent === undefined ? undefined : (parent?.id ?? null),
          tags: each.tags,
          notes: each.notes?.map(({ action, n: index, boom }) => {
            const id = action === 'add' ? undefined : take(own, index)?.id;
            return id && action === 'delete'
              ? { id, DELETE: true }
              : { id, body: boom === 7 ? 'boom' : `n${serial++}` };
          }),
        };
      });
      const set = await form(modelFormSet(ByName, { canDelete: true }), payload, { partial: true });
      const label = JSON.stringify({ payload, trouble, stored });
      assert.deepEqual(codes(set), [], label);
      const victim = trouble === 'vanish' && (pick(payload, n).id ?? pick(stored, n)?.id);
      if (victim) await db.delete(tasks).where(eq(tasks.id, victim));
      const before = await readAll(rows);
      let countdown = trouble === 'crash' ? n % 4 : -1;
      const crash = new Error('The connection is lost.');
      spy.onQuery = (query) => {
        if (/^(select|insert|update|delete)/.test(query) && countdown-- === 0) throw crash;
      };
      // The statements of a batch are not logged, so one that fails is put among them.
      const overflow = db.select({ n: sql`abs(-9223372036854775808)` }).from(sql`(select 1)`);
      if (batch) db.batch = (all) => batch.call(db, countdown < 0 ? all : all.toSpliced(countdown, 0, overflow));
      const error = await set.save().then(
        () => undefined,
        (thrown) => thrown,
      );
      spy.onQuery = undefined;
      const [after, expected] = [await readAll(rows), modelSave(before, payload)];
      if (!error) assert.deepEqual(stateOf(after, 1), expected, label);
      else assert.deepEqual(after, before, label);
      if (error instanceof ValidationError) assert.isUndefined(expected, label);
      else if (error && !/is lost|overflow/.test(`${error} ${error.cause}`)) throw error;
      outcomes[!error ? 'saved' : error instanceof ValidationError ? 'refused' : 'crashed']++;
    }
    for (const count of Object.values(outcomes)) assert.isAbove(count, 4, JSON.stringify(outcomes));
  });

  scenario('no random payload reads, links, changes or deletes the other tenant’s rows', async ({ db, form, rows }) => {
    const idsOf = (table) => () => db.select({ id: table.id }).from(table);
    const optional = { required: false };
    /** Each takes the other tenant's keys, unless the save refuses them. */
    const byId = [
      ById,
      ById.extend({
        tags: new FieldList({ field: new IntegerField(), ...optional }),
        parentId: new IntegerField(optional),
      }),
      ById.extend({
        tags: new ModelMultipleChoiceField({ queryset: idsOf(tags), ...optional }),
        project: new ModelChoiceField({ queryset: idsOf(projects), ...optional }),
      }),
      class extends ById {
        cleanTags = (chosen) => chosen.map((tag) => (tag.id === 1 || tag.id === 4 ? { id: 5 - tag.id } : tag));
        cleanProjectId = (id) => 3 - id;
      },
    ];
    const rarely = (arbitrary) => fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, arbitrary);
    const common = { id: maybe(fc.nat()), orgId: maybe(fc.constantFrom(1, 2)), DELETE: rarely(fc.constant(true)) };
    const item = fc.record({
      ...common,
      projectId: rarely(fc.constantFrom(1, 2)),
      parentId: rarely(fc.nat()),
      tags: maybe(fc.array(fc.nat(), { maxLength: 2 })),
      notes: maybe(
        fc.array(
          fc.record({ ...common, id: rarely(fc.nat()), DELETE: fc.constant(undefined), taskId: fc.constantFrom(1, 4) }),
          { maxLength: 2 },
        ),
      ),
    });
    const step = fc.record({
      orgId: fc.constantFrom(1, 2),
      byName: fc.constantFrom(true, false, false),
      variant: fc.constantFrom(...byId),
      queryset: maybe(fc.constant(idsOf(tasks))),
      // The set's own hook comes after its rows have been checked.
      lateProject: rarely(fc.constantFrom(1, 2)),
      items: fc.array(item, { minLength: 1, maxLength: 2 }),
    });
    let [serial, saved, refused] = [0, 0, 0];
    for (const { orgId, byName, variant, queryset, lateProject, items } of fc.sample(step, {
      seed: SEED,
      numRuns: 200,
    })) {
      const before = await readAll(rows);
      const idIn = (list, n) => (n === undefined ? n : pick(list, n)?.id);
      const payload = items.map((each) => ({
        ...each,
        id: idIn(before[0], each.id),
        title: `t${serial++}`,
        project: each.projectId,
        parentId: idIn(
          before[0].filter(({ id }) => each.id === undefined || id < idIn(before[0], each.id)),
          each.parentId,
        ),
        tags: each.tags?.map((n) => (byName ? pick(['red', 'secret', 'new'], n) : idIn(before[2], n))),
        notes: each.notes?.map((note) => ({ ...note, id: idIn(before[1], note.id), body: `n${serial++}` })),
      }));
      const label = JSON.stringify({ orgId, payload });
      class Tasks extends modelFormSet(byName ? ByName : variant, { canDelete: true, queryset }) {
        clean() {
          if (lateProject) this.cleanedData[0].projectId = lateProject;
        }
      }
      const set = await form(Tasks, payload, { extras: { orgId } });
      const returned = await set.save().then(
        (list) =>
          ++saved && [
            ...[...list, ...set.deletedObjects].map((row) => before[0].find(({ id }) => id === row.id) ?? row),
            ...set.cleanedData.flatMap((data) => (data.tags ?? []).filter((tag) => tag.orgId)),
          ],
        (error) => (error instanceof ValidationError ? ++refused && [] : Promise.reject(error)),
      );
      const after = await readAll(rows);
      const others = (all) => all.map((list) => list.filter((row) => row.orgId !== orgId));
      assert.deepEqual(others([returned]), [[]], label);
      for (const [index, list] of others(after).entries()) assert.sameDeepMembers(list, others(before)[index], label);
      const [taskRows, noteRows, tagRows, links] = after;
      for (const [list, key, targets] of [
        [taskRows, 'projectId', await rows(projects)],
        [taskRows, 'parentId', taskRows],
        [noteRows, 'taskId', taskRows],
        [links, 'taskId', taskRows],
        [links, 'tagId', tagRows],
      ]) {
        for (const row of list.filter((each) => each[key]))
          assert.equal(targets.find(({ id }) => id === row[key]).orgId, row.orgId, label);
      }
    }
    assert.isAbove(Math.min(saved, refused), 20);
  });
}
