import { eq, sql } from 'drizzle-orm';
import { InlineFormSet, listForm, ModelForm } from '../../src/drizzle/index.ts';
import { toCursor } from '../../src/drizzle/listing/cursor.ts';
import { modelOf } from '../../src/drizzle/model.ts';
import { BooleanField, CharField, FormDefinitionError, FormField, ValidationError } from '../../src/index.ts';
import { codes } from '../support/forms.ts';
import { assert, errorOf } from '../support/harness.ts';
import { expectedIds, listOptions, randomQueries, randomRows, timeSql, toSearchParams } from './list-model.ts';
import { range } from './runner.ts';

export function listScenarios(scenario, { bands, records, tracks, recordBands, moods, scope }, dialect) {
  const Record = ModelForm.define(records, {
    fields: ['title', 'year'],
    readOnly: ['id'],
    scope,
    manyToMany: { guests: { through: recordBands, to: bands } },
    overrides: {
      secret: new CharField({ writeOnly: true }),
      band: new FormField({ form: ModelForm.define(bands, { readOnly: ['name'] }), readOnly: true }),
      tracks: new InlineFormSet({ form: ModelForm.define(tracks, { fields: ['name'] }) }),
    },
  });
  const List = listForm(Record, { ...listOptions, count: true });
  const ask = (db, query, F = List, extras = {}) =>
    F.createFromRequest(new Request(`http://localhost/?${new URLSearchParams(query)}`), {
      source: 'query',
      extras: { db, ...extras },
    });
  const pageOf = async (...args) => (await ask(...args)).page();
  const idsOf = ({ results }) => results.map(({ id }) => id);
  const titles = (db, list) => db.insert(records).values(list.map((title) => ({ orgId: 1, title })));

  scenario('list: random filters, orders and pages are what a model in memory has', async ({ db, execute }) => {
    const rows = randomRows(moods, dialect !== 'sqlite');
    const literal = (value) => (typeof value === 'string' ? `'${value}'` : String(value));
    const insert = (table, list) => `insert into ${table} values ${list.map((cells) => `(${cells.join()})`).join()}`;
    await execute(
      insert(
        'records',
        rows.map((row) => [
          ...[row.id, row.orgId, row.title, row.year, null, row.bandId].map(literal),
          row.at === null ? 'null' : timeSql(row.at, dialect),
          ...[row.big, row.score, row.mood, row.live].map(literal),
        ]),
      ),
      insert(
        'record_bands',
        rows.flatMap(({ id, guests }) => guests.map((band) => [id, band])),
      ),
      insert(
        'tracks (record_id, org_id, name)',
        rows.flatMap((row) => row.tracks.map(({ orgId, name }) => [row.id, orgId, literal(name)])),
      ),
    );
    const ByOffset = listForm(Record, { ...listOptions, pagination: 'offset' });
    let found = 0;
    for (const query of randomQueries(110)) {
      const expected = expectedIds(rows, query, dialect === 'sqlite' ? moods.toSorted() : moods);
      const params = toSearchParams(query);
      const label = String(params);
      const second = await pageOf(db, [...params, ['offset', 2]], ByOffset);
      assert.deepEqual([idsOf(second), second.count], [expected.slice(2, 2 + query.limit), expected.length], label);
      const walked = [];
      for (let cursor = ''; cursor !== null && walked.length <= rows.length; ) {
        const page = List.Page.serialize(await pageOf(db, [...params, ['cursor', cursor]]));
        assert.equal(page.count, expected.length, label);
        walked.push(...page.results);
        cursor = page.next;
      }
      assert.deepEqual(idsOf({ results: walked }), expected, label);
      for (const { id, guests, tracks: own, band } of walked) {
        const row = rows[id - 1];
        assert.deepEqual(guests, [...new Set(row.guests.filter((guest) => guest < 4))].sort());
        assert.deepEqual(
          [own.length, band !== null],
          [row.tracks.filter(({ orgId }) => orgId === 1).length, [1, 2, 3].includes(row.bandId)],
        );
      }
      found += expected.length;
    }
    assert.isAbove(found, 1000);
  });

  scenario('list: rows that come and go on the way move no other', async ({ db }) => {
    await titles(db, [...'bbdd']);
    const first = await pageOf(db, { ordering: 'title', limit: 2 });
    await db.delete(records).where(eq(records.id, 2));
    await titles(db, [...'abc']);
    assert.deepEqual(
      [idsOf(first), idsOf(await pageOf(db, { ordering: 'title', cursor: first.next }))],
      [
        [1, 2],
        [6, 7, 3, 4],
      ],
    );
  });

  scenario('list: a cursor that is damaged, foreign or made up is an error, and widens no scope', async ({ db }) => {
    await titles(db, [...'abc']);
    const query = { ordering: 'title', limit: 1 };
    const { next } = await pageOf(db, query);
    const flipped = [...next].map(
      (letter, at) => next.slice(0, at) + (letter === '0' ? '1' : '0') + next.slice(at + 1),
    );
    for (const cursor of [...flipped, next.slice(0, -1), `${next}A`, 'é'])
      assert.deepEqual(codes(await ask(db, { ...query, cursor })), ['invalid@cursor'], cursor);
    for (const ordering of ['-title', 'year', ''])
      assert.deepEqual(codes(await ask(db, { ordering, cursor: next })), ['invalid@cursor']);
    assert.deepEqual(await pageOf(db, { ...query, cursor: next }, List, { orgId: 2 }), {
      results: [],
      next: null,
      count: 0,
    });
    for (const key of listOptions.ordering.slice(0, -1)) {
      for (const value of ["x'); --", 'tx', 1e300, '9'.repeat(40), '\0']) {
        const sorts = [key, 'id'].map((each) => ({ key: each, descending: false }));
        const form = await ask(db, {
          ordering: key,
          cursor: toCursor(modelOf(records), sorts, [value, dialect === 'sqlite' ? 'i1' : '1']),
        });
        await form.page().catch((error) => {
          assert.instanceOf(error, ValidationError, `${key} ${value}: ${error.cause}`);
          assert.deepEqual(codes(form), ['invalid@cursor']);
        });
      }
    }
  });

  scenario('list: signs in a search are text, and long searches and lists work up to their limits', async ({ db }) => {
    const cjk = '潮'.repeat(30);
    const special = ['100%', 'a_b', 'c\\d', "it's", '"q"', cjk];
    await titles(db, [...special, 'plain']);
    for (const [index, search] of ['%', '_', '\\', "'", '"', cjk].entries()) {
      assert.deepEqual(idsOf(await pageOf(db, { search })), [index + 1], search);
      assert.deepEqual(idsOf(await pageOf(db, { title__contains: search })), [index + 1], search);
    }
    await db
      .update(records)
      .set({ year: 499, at: new Date('2001-05-01T12:00Z') })
      .where(eq(records.id, 2));
    const years = (count) => range(count).map((year) => ['year__in', year]);
    const days = range(500).map((day) => ['at__in', new Date(Date.UTC(2001, 0, day + 1)).toJSON().slice(0, 10)]);
    assert.deepEqual(idsOf(await pageOf(db, [...years(1000), ...days])), [2]);
    assert.deepEqual(idsOf(await pageOf(db, { search: 'p l a i n pl la ai in plain' })), [7]);
    assert.deepEqual(idsOf(await pageOf(db, { at__gte: '0001-01-01', at__lte: '9999-12-31' })), [2]);
    for (const [query, code] of [
      [years(1001), 'max_length@year__in'],
      [{ search: 'a b c d e f g h i j k' }, 'max_length@search'],
      [{ search: 'a'.repeat(201) }, 'max_length@search'],
      [{ limit: 101 }, 'max_value@limit'],
      [{ year: 'x' }, 'invalid@year'],
      [{ live: 'maybe' }, 'invalid@live'],
    ])
      assert.deepEqual(codes(await ask(db, query)), [code]);
  });

  scenario('list: a blank is no filter, and only what is listed filters or sorts', async ({ db }) => {
    await titles(db, [...'ba']);
    const blanks = Object.keys(List.fields).map((name) => [name, '']);
    for (const query of [
      blanks,
      { search: ' ', title__contains: ' ', band__name: ' ' },
      { secret: 'x', orgId: 2, title: 'a' },
    ])
      assert.deepEqual(idsOf(await pageOf(db, query)), [1, 2]);
    assert.deepEqual(codes(await ask(db, { ordering: 'secret' })), ['invalid@ordering.0']);
    for (const options of [
      { filters: { nope: ['exact'] } },
      { filters: { band__nope: ['exact'] } },
      { filters: { year: ['like'] } },
      { filters: { year: ['contains'] } },
      { filters: { secret: ['exact'] } },
      { search: ['secret'] },
      { search: ['year'] },
      { ordering: ['secret'] },
      { ordering: ['band__name'] },
      { defaultOrdering: '-secret' },
      { limit: 50, maxLimit: 10 },
    ])
      assert.instanceOf(await errorOf(() => listForm(Record, options)), FormDefinitionError, JSON.stringify(options));
  });

  scenario('list: extend, where() and mapping add the program’s own parameters', async ({ db }) => {
    await titles(db, [...'abc']);
    await db.insert(records).values({ orgId: 2, title: 'a' });
    const options = {
      filters: { bandId: ['isnull'] },
      ordering: ['bandId'],
      defaultOrdering: '-title',
      keyCase: 'snake',
      mapping: { size: 'limit' },
    };
    class Own extends listForm(Record, options).extend({ outer: new BooleanField({ required: false }) }) {
      where() {
        return this.cleanedData.outer ? sql`${records.title} = 'c' or ${records.title} = 'a'` : undefined;
      }
    }
    assert.deepEqual(idsOf(await pageOf(db, { outer: 1 }, Own)), [3, 1]);
    assert.deepEqual(idsOf(await pageOf(db, { size: 2, ordering: '-band_id' }, Own)), [1, 2]);
    assert.deepEqual(Own.Page.serialize(await pageOf(db, { band_id__isnull: false }, Own)), {
      results: [],
      next: null,
    });
  });
}
