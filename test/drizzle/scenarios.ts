import { eq, sql } from 'drizzle-orm';
import { Hono } from 'hono';
import { InlineFormSet, ModelForm, modelFormSet, queryset } from '../../src/drizzle/index.ts';
import { apiForm } from '../../src/hono/index.ts';
import { Form, FormFieldList, ModelChoiceField, ModelMultipleChoiceField, ValidationError } from '../../src/index.ts';
import { fileScenarios } from '../storage/file-scenarios.ts';
import { codes, json } from '../support/forms.ts';
import { assert, errorOf } from '../support/harness.ts';
import { fieldScenarios } from './field-scenarios.ts';
import { keyScenarios } from './key-scenarios.ts';
import { listScenarios } from './list-scenarios.ts';
import { listSchemaFor } from './list-schema.ts';
import { propertyScenarios } from './property-scenarios.ts';
import { raceScenarios } from './race-scenarios.ts';
import { readScenarios } from './read-scenarios.ts';
import { refusalScenarios } from './refusal-scenarios.ts';
import { range, scenarioRunner } from './runner.ts';
import { schemaFor } from './schema.ts';
import { scopeScenarios } from './scope-scenarios.ts';
import { setScenarios } from './set-scenarios.ts';
import { shopScenarios } from './shop-scenarios.ts';
import { shopSchemaFor } from './shop-schema.ts';
import { taskSchemaFor } from './task-schema.ts';
import { triggerScenarios } from './trigger-scenarios.ts';

/** The tests that every database must pass. `open(env, logger)` gives a Drizzle database. */
export function modelFormScenarios(test, name, dialect, open) {
  albumScenarios(test, name, dialect, open);
  const schema = taskSchemaFor(dialect);
  const scenario = scenarioRunner(test, name, dialect, open, schema.statements);
  for (const add of [
    fieldScenarios,
    setScenarios,
    raceScenarios,
    refusalScenarios,
    scopeScenarios,
    propertyScenarios,
    readScenarios,
  ])
    add(scenario, schema, dialect);
  fileScenarios(test, name, dialect, open);
  const lists = listSchemaFor(dialect);
  listScenarios(scenarioRunner(test, name, dialect, open, lists.statements), lists, dialect);
  const shop = shopSchemaFor(dialect);
  for (const add of [shopScenarios, keyScenarios, triggerScenarios])
    add(scenarioRunner(test, name, dialect, open, shop.statements), shop, dialect);
}

function albumScenarios(test, name, dialect, open) {
  const { artists, genres, albums, songs, albumGenres, statements } = schemaFor(dialect);
  class ArtistForm extends ModelForm.define(artists, { fields: ['name'] }) {}
  class SongForm extends ModelForm.define(songs, { fields: '__all__' }) {}
  class AlbumForm extends ModelForm.define(albums, {
    fields: '__all__',
    manyToMany: { genres: { through: albumGenres, to: genres, required: false } },
    overrides: { songs: new InlineFormSet({ form: SongForm, required: false, maxNum: 1000 }) },
  }) {}
  const album = (rest = {}) => ({ title: 'Low Tide', artistId: 1, ...rest });

  const scenario = scenarioRunner(test, name, dialect, open, statements);

  scenario('save inserts, updates, and patches only what was sent', async ({ db, form, save, rows }) => {
    const instance = await save(AlbumForm, album({ id: 99, year: '1979' }));
    assert.deepEqual(instance, { id: 1, title: 'Low Tide', year: 1979, status: 'draft', artistId: 1 });
    await db.update(albums).set({ status: 'out' });
    const patch = await form(AlbumForm, { title: 'Low Tide', year: null }, { instance, partial: true });
    assert.deepEqual([patch.changedData, await patch.save()], [['year'], { ...instance, year: null, status: 'out' }]);
    assert.deepEqual(await save(AlbumForm, {}, { instance, partial: true }), instance);
    assert.match((await errorOf(() => patch.save())).message, /saved already/);
    assert.instanceOf(await errorOf(() => save(AlbumForm, {})), ValidationError);
    assert.lengthOf(await rows(albums), 1);
    assert.deepEqual(await save(ModelForm.define(genres, { exclude: [] }), { code: 'ska' }), {
      code: 'ska',
      label: 'unnamed',
    });
  });

  scenario('keys are checked, and never reach the database with a wrong type', async ({ errors, save, form }) => {
    for (const artistId of [3, 'abc', 1.5, 2 ** 40, { id: 1 }, true, 'a\0'])
      assert.deepEqual(await errors(AlbumForm, album({ artistId })), ['invalid_choice@artistId']);
    assert.deepEqual(await errors(AlbumForm, album({ genres: [{}], status: null })), [
      'required@status',
      'invalid_pk_value@genres',
    ]);
    const mine = queryset(artists, { where: ({ owner }) => sql`${artists.owner} = ${owner} or ${artists.owner} = 0` });
    const Own = ModelForm.define(albums, {
      fields: ['title'],
      overrides: { artist: new ModelChoiceField({ queryset: mine, toFieldName: 'name' }) },
    });
    assert.deepEqual(await errors(Own, { title: 'a', artist: 'Ann' }, { extras: { owner: 2 } }), [
      'invalid_choice@artist',
    ]);
    assert.include(await save(Own, { title: 'a', artist: 'Bob' }, { extras: { owner: 2 } }), { artistId: 2 });
    const Many = Form.define({ v: new ModelMultipleChoiceField({ queryset: queryset(artists) }) });
    assert.deepEqual(
      [await errors(Many, { v: ['x'] }), (await form(Many, { v: ['2', 1] })).cleanedData.v.map((row) => row.name)],
      [['invalid_pk_value@v'], ['Bob', 'Ann']],
    );
  });

  scenario('unique columns and combinations, in the table and in the payload', async ({ errors, save, log }) => {
    const instance = await save(AlbumForm, album());
    const other = await save(AlbumForm, album({ title: 'Ebb' }));
    assert.deepEqual(await errors(ArtistForm, { name: 'Ann' }), ['unique@name']);
    assert.deepEqual(await errors(AlbumForm, album({ year: 'x' })), ['invalid@year', 'unique_together@$body']);
    assert.deepEqual(await errors(AlbumForm, album(), { instance }), []);
    assert.deepEqual(await errors(AlbumForm, { title: 'Low Tide' }, { instance: other, partial: true }), [
      'unique_together@$body',
    ]);
    assert.deepEqual(
      await errors(AlbumForm, album({ artistId: 2, songs: [{ track: 1 }, { track: 2 }, { track: 1 }] })),
      ['unique_together@songs.2.$body'],
    );
    log.length = 0;
    const list = [...range(200).map((n) => ({ name: `n${n}` })), { name: 'Bob' }, { name: 'n7' }];
    assert.deepEqual(await errors(Form.define({ list: new FormFieldList({ form: ArtistForm }) }), { list }), [
      'unique@list.200.name',
      'unique@list.201.name',
    ]);
    assert.lengthOf(log, 1);
  });

  scenario('of 20 concurrent creates with one unique value, 19 get unique', async ({ db, form, rows }) => {
    const forms = await Promise.all(range(20).map(() => form(ArtistForm, { name: 'Cyd' })));
    assert.isTrue(forms.every((each) => each.isValid()));
    const results = await Promise.allSettled(forms.map((each) => each.save()));
    assert.lengthOf(
      results.filter((result) => result.reason instanceof ValidationError),
      19,
    );
    assert.deepEqual(forms.flatMap(codes), Array(19).fill('unique@name'));
    assert.lengthOf(await rows(artists), 3);
    const app = new Hono()
      .onError((_error, c) => c.text('bug', 500))
      .post('/', apiForm(ArtistForm, { extras: () => ({ db }) }), async (c) => {
        await db.insert(artists).values({ name: 'Dot' });
        return c.json(await c.var.form.save());
      });
    const response = await app.fetch(json({ name: 'Dot' }));
    assert.deepEqual(
      [response.status, response.headers.get('Content-Type'), (await response.json()).errors[0].pointer],
      [422, 'application/problem+json', '#/name'],
    );
  });

  scenario('many-to-many links are set, and those that stay are left alone', async ({ db, save, form, rows }) => {
    const instance = await save(AlbumForm, album({ genres: ['rock', 'punk'] }));
    await db.update(albumGenres).set({ note: 'kept' });
    await save(AlbumForm, { genres: ['punk', 'jazz'] }, { instance, partial: true });
    await save(AlbumForm, { year: 1 }, { instance, partial: true });
    assert.sameDeepMembers(await rows(albumGenres), [
      { albumId: 1, genre: 'punk', note: 'kept' },
      { albumId: 1, genre: 'jazz', note: null },
    ]);
    const later = await form(AlbumForm, album({ title: 'Ebb', genres: ['rock'], songs: [{ track: 1 }] }));
    const values = await later.save({ commit: false, values: { year: 5 } });
    assert.deepEqual([values, (await rows(albums)).length], [{ title: 'Ebb', artistId: 1, year: 5 }, 1]);
    await db.insert(albums).values({ ...values, id: 7 });
    await later.saveM2m({ id: 7 });
    assert.deepEqual(
      [(await rows(songs))[0].albumId, (await rows(albumGenres)).filter((link) => link.albumId === 7).length],
      [7, 1],
    );
  });

  scenario(
    'inline rows are added, changed and deleted with their parent, and only its own',
    async ({ save, errors, rows }) => {
      const instance = await save(AlbumForm, album({ songs: [{ track: 1 }, { track: 2 }, { track: 3, albumId: 99 }] }));
      await save(AlbumForm, album({ title: 'Ebb', songs: [{ track: 1 }] }));
      const patch = (list) => [AlbumForm, { songs: list }, { instance, partial: true }];
      assert.deepEqual(
        await errors(
          ...patch([
            { id: 4, track: 9 },
            { id: 4, DELETE: true },
            { id: 'x' },
            { id: 1, track: 1 },
            { id: 1, track: 8 },
          ]),
        ),
        ['invalid_choice@songs.0.id', 'invalid_choice@songs.1.id', 'invalid_choice@songs.2.id', 'unique@songs.4.id'],
      );
      assert.deepEqual(await errors(AlbumForm, album({ title: 'New', songs: [{ id: 1, track: 1 }] })), [
        'invalid_choice@songs.0.id',
      ]);
      assert.deepEqual(await errors(...patch([{ track: 2 }])), ['unique_together@songs.0.$body']);
      assert.deepEqual(await errors(...patch(range(998).map((n) => ({ track: n + 10 })))), ['too_many_forms@songs']);
      await save(
        ...patch([
          { id: '1', track: 5 },
          { id: 2, DELETE: true },
          { id: null, track: 2 },
        ]),
      );
      assert.deepEqual(
        (await rows(songs)).map(({ albumId, track }) => [albumId, track]),
        [
          [1, 5],
          [1, 3],
          [2, 1],
          [1, 2],
        ],
      );
    },
  );

  scenario('a failure at the last child leaves no row behind', async ({ form, rows }) => {
    const failing = await form(
      AlbumForm,
      album({ genres: ['rock'], songs: [...range(300).map((track) => ({ track })), { track: -1 }] }),
    );
    assert.instanceOf(await errorOf(() => failing.save()), ValidationError);
    assert.deepEqual(
      [codes(failing), await rows(albums), await rows(songs), await rows(albumGenres)],
      [['constraint@$body'], [], [], []],
    );
  });

  scenario('1,000 related items take a few statements, and come back exact', async ({ save, rows, log }) => {
    const people = await save(
      modelFormSet(ArtistForm),
      range(1000).map((n) => ({ name: `n${n}` })),
    );
    const list = people.map((guest, track) => ({
      track,
      guestId: guest.id,
      value: track % 5 ? (track - 500) / 7 : null,
    }));
    log.length = 0;
    const instance = await save(AlbumForm, album({ genres: ['rock'], songs: list }));
    if (dialect === 'sqlite') assert.isAtMost(log.length, 7);
    const stored = await rows(songs);
    assert.deepEqual(
      stored,
      list.map((song, index) => ({ id: index + 1, albumId: instance.id, ...song })),
    );
    log.length = 0;
    await save(
      AlbumForm,
      { songs: stored.map((song) => ({ ...song, value: song.track / 3, DELETE: song.track < 300 })) },
      { instance, partial: true },
    );
    if (dialect === 'sqlite') assert.isAtMost(log.length, 6);
    assert.deepEqual(
      await rows(songs),
      stored.slice(300).map((song) => ({ ...song, value: song.track / 3 })),
    );
  });

  scenario('a form set creates, updates and deletes within its queryset', async ({ form, errors, rows }) => {
    class Mine extends modelFormSet(ArtistForm, {
      queryset: queryset(artists, { where: eq(artists.owner, 1) }),
      canDelete: true,
      minNum: 1,
      maxNum: 3,
    }) {
      clean() {
        if (this.cleanedData.some((row) => row.name === 'x')) throw new ValidationError('No x.', { code: 'x' });
      }
    }
    const first = await form(Mine, [{ name: 'Cyd' }, { name: 'Dot' }]);
    await first.save({ values: { owner: 1 } });
    const second = await form(Mine, [
      { id: 1, name: 'Amy' },
      { id: 3, DELETE: true },
      { name: 'Cyd' },
      { id: 4, name: 'Dot' },
    ]);
    const names = (list) => list.map((row) => row.name);
    assert.deepEqual(
      [await second.save(), second.newObjects, second.changedObjects, second.deletedObjects].map(names),
      [['Amy', 'Cyd', 'Dot'], ['Cyd'], ['Amy'], ['Cyd']],
    );
    assert.deepEqual(names(await rows(artists)), ['Amy', 'Bob', 'Dot', 'Cyd']);
    const refused = [
      [
        [{ id: 2, name: 'Eve' }, 5, {}],
        ['invalid_choice@0.id', 'not_dict@1', 'required@2.name'],
      ],
      [
        [{ name: 'a' }, { name: 'a' }, { name: 'Bob' }],
        ['unique@1.name', 'unique@2.name'],
      ],
      [[{ name: 'x' }], ['x@$body']],
      [[{}], ['required@0.name']],
      [[], ['too_few_forms@$body']],
      [[{}, {}, {}, {}], ['too_many_forms@$body']],
      [{ name: 'a' }, ['not_list@$body']],
      [[{ id: 1, DELETE: 'perhaps' }], ['invalid@0.DELETE']],
    ];
    for (const [data, expected] of refused) assert.deepEqual(await errors(Mine, data), expected);
    assert.deepEqual(
      await errors(modelFormSet(ArtistForm, { editOnly: true }), [{ name: 'a' }, { id: 1, DELETE: true }, { id: 2 }], {
        partial: true,
      }),
      ['required@0.id', 'unknown_field@1.DELETE'],
    );
    assert.equal((await form(Mine, [{ id: 2 }])).problem.errors[0].pointer, '#/0/id');
  });

  scenario('new parents in bulk each get their own children, in another table or the same', async ({ save, rows }) => {
    const saved = await save(
      modelFormSet(AlbumForm),
      range(40).map((year) =>
        album({ title: `t${year}`, year, genres: ['rock'], songs: [{ track: year }, { track: year + 100 }] }),
      ),
    );
    assert.deepEqual(
      (await rows(songs)).map((song) => [song.albumId, song.track % 100]),
      saved.flatMap(({ id, year }) => [
        [id, year],
        [id, year],
      ]),
    );
    assert.sameMembers(
      (await rows(albumGenres)).map((link) => link.albumId),
      saved.map((row) => row.id),
    );
    const Mentor = ArtistForm.extend({ pupils: new InlineFormSet({ form: ArtistForm }) });
    const mentors = await save(
      modelFormSet(Mentor),
      ['a', 'b'].map((mentor) => ({ name: mentor, pupils: range(30).map((n) => ({ name: mentor + n })) })),
    );
    for (const pupil of (await rows(artists)).slice(4))
      assert.equal(pupil.mentorId, mentors['ab'.indexOf(pupil.name[0])].id);
  });

  scenario('a key that the client writes names a stored row, or makes one', async ({ save, errors }) => {
    const Genres = modelFormSet(ModelForm.define(genres, { fields: '__all__' }), {
      queryset: queryset(genres, { where: eq(genres.code, 'rock') }),
    });
    assert.deepEqual(await save(Genres, [{ code: 'rock', label: 'R' }, { code: 'ska' }]), [
      { code: 'rock', label: 'R' },
      { code: 'ska', label: 'unnamed' },
    ]);
    assert.deepEqual(await errors(Genres, [{ code: 'jazz', label: 'Mine' }]), ['unique@0.code']);
  });
}
