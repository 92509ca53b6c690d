import fc from 'fast-check';
import { InlineFormSet, ModelForm, modelFormSet } from '../../src/drizzle/index.ts';
import { ValidationError } from '../../src/index.ts';
import { codes } from '../support/forms.ts';
import { assert } from '../support/harness.ts';
import { range } from './runner.ts';

/** What happens between validation and saving, and saves at once. */
export function raceScenarios(scenario, { tasks, notes, tags, taskTags, scope }) {
  const Note = ModelForm.define(notes, { fields: ['body'] });
  const Task = ModelForm.define(tasks, {
    fields: ['title'],
    scope,
    manyToMany: { tags: { through: taskTags, to: tags, required: false } },
    overrides: { notes: new InlineFormSet({ form: Note, required: false, minNum: 1, maxNum: 3 }) },
  });
  const settle = async (forms) => {
    const results = await Promise.allSettled(forms.map((each) => each.save()));
    for (const { reason } of results) if (reason && !(reason instanceof ValidationError)) throw reason;
    return forms.flatMap(codes);
  };

  scenario(
    'a row that is deleted after validation is an error, and nothing is written',
    async ({ form, rows, execute }) => {
      const [, , instance] = await rows(tasks);
      const forms = [
        await form(modelFormSet(Task), [{ id: 1, title: 'x', tags: [1] }, { id: 3, title: 'y' }, { title: 'z' }]),
        await form(modelFormSet(Task), [{ id: 3, title: 'c' }, { title: 'z' }]),
        await form(Task, { title: 'y', tags: [1], notes: [{ body: 'a' }] }, { instance }),
        await form(Task, {}, { instance, partial: true }),
      ];
      await execute('delete from tasks where id = 3');
      const before = [await rows(tasks), await rows(taskTags), await rows(notes)];
      assert.deepEqual(await settle(forms), [
        'invalid_choice@1.id',
        'invalid_choice@0.id',
        'constraint@$body',
        'constraint@$body',
      ]);
      assert.deepEqual([await rows(tasks), await rows(taskTags), await rows(notes)], before);
    },
  );

  scenario('patches of one row at once end as if one ran after the other', async ({ form, rows }) => {
    const [instance] = await rows(tasks);
    const patches = (list) => Promise.all(list.map((data) => form(Task, data, { instance, partial: true })));
    for (const _ of range(3)) {
      assert.deepEqual(await settle(await patches([1, 2, 3, 1].map((tag) => ({ tags: [tag] })))), []);
      assert.lengthOf(
        (await rows(taskTags)).filter((link) => link.taskId === 1),
        1,
      );
    }
    const own = async () => (await rows(notes)).filter((note) => note.taskId === 1);
    assert.deepEqual(
      await settle(await patches(range(4).map(() => ({ notes: [{ body: 'a' }] })))),
      Array(2).fill('too_many_forms@notes'),
    );
    const deletions = (await own()).map(({ id }) => ({ notes: [{ id, DELETE: true }] }));
    assert.deepEqual([await settle(await patches(deletions)), (await own()).length], [['too_few_forms@notes'], 1]);
  });

  scenario('a row that is sent as it was read undoes a change that has come between', async ({ form, rows }) => {
    const [instance] = await rows(tasks);
    const put = (title, body) => form(Task, { title, notes: [{ id: 1, body }] }, { instance });
    const [first, second] = [await put('first', 'ours'), await put('second', 'changed')];
    await second.save();
    await first.save();
    assert.deepEqual([(await rows(tasks))[0].title, (await rows(notes))[0].body], ['first', 'ours']);
  });

  scenario(
    'random saves of one row and its inline rows end as one of their orders does',
    async ({ form, save, rows }) => {
      const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 3 });
      // Few words, so that a save often sends what it has read.
      const word = fc.constantFrom('p', 'q', 'Q');
      const patch = fc.record({
        title: maybe(word),
        tags: maybe(fc.subarray([1, 2])),
        bodies: fc.tuple(maybe(word), maybe(word)),
      });
      const step = fc.record({ patches: fc.array(patch, { minLength: 2, maxLength: 3 }), atOnce: fc.boolean() });
      await save(Task, { notes: [{ body: 'p' }] }, { instance: (await rows(tasks))[0], partial: true });
      const read = async () => ({
        title: (await rows(tasks))[0].title,
        tags: (await rows(taskTags)).flatMap(({ taskId, tagId }) => (taskId === 1 ? tagId : [])).sort(),
        bodies: (await rows(notes)).flatMap(({ taskId, body }) => (taskId === 1 ? body : [])),
      });
      const apply = (state, { title = state.title, tags: links = state.tags, bodies }) => ({
        title,
        tags: links,
        bodies: state.bodies.map((body, index) => bodies[index] ?? body),
      });
      const ordersOf = (list) =>
        list.length < 2
          ? [list]
          : list.flatMap((first, n) => ordersOf(list.toSpliced(n, 1)).map((rest) => [first, ...rest]));
      for (const { patches, atOnce } of fc.sample(step, { seed: 20_261_221, numRuns: 30 })) {
        const [before, [instance]] = [await read(), await rows(tasks)];
        const forms = [];
        for (const { bodies, ...data } of patches) {
          const sent = [1, 3].flatMap((id, index) => (bodies[index] ? { id, body: bodies[index] } : []));
          forms.push(await form(Task, { ...data, notes: sent }, { instance, partial: true }));
        }
        if (atOnce) assert.deepEqual(await settle(forms), []);
        else for (const each of forms) await each.save();
        const possible = (atOnce ? ordersOf(patches) : [patches]).map((order) => order.reduce(apply, before));
        assert.deepInclude(possible, await read(), JSON.stringify({ before, patches }));
      }
    },
  );

  scenario('two sets that update the same rows in opposite order are both saved', async ({ form, save, rows }) => {
    const Tasks = modelFormSet(Task);
    const stored = await save(
      Tasks,
      range(30).map((n) => ({ title: `t${n}` })),
    );
    const named = (prefix) => stored.map(({ id }) => ({ id, title: prefix + id }));
    assert.deepEqual(await settle([await form(Tasks, named('p')), await form(Tasks, named('q').reverse())]), []);
    assert.equal(new Set((await rows(tasks)).slice(4).map((row) => row.title[0])).size, 1);
  });

  scenario('of two saves in the program’s transaction, the one that resolves is stored', async ({ db, form, rows }) => {
    const both = async (within) => {
      const make = (title, body) => form(Task, { title, notes: [{ body }] }, { extras: { db: within } });
      return settle([await make('lost', 'boom'), await make('kept', 'fine'), await make('lost too', 'boom')]);
    };
    // A batch or a synchronous driver has no transaction to wait in, and libSQL's would leave a database in memory.
    const errors = await (db.resultKind ? both(db) : db.transaction(both));
    assert.deepEqual(
      [errors, (await rows(tasks)).slice(4).map((row) => row.title)],
      [Array(2).fill('constraint@$body'), ['kept']],
    );
  });
}
