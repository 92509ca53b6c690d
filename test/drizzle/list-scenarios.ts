import { eq, sql } from 'drizzle-orm';
import { InlineFormSet, listForm, ModelForm, queryset } from '../../src/drizzle/index.ts';
import { toCursor } from '../../src/drizzle/listing/cursor.ts';
import { modelOf } from '../../src/drizzle/model.ts';
import {
  BooleanField,
  CharField,
  FormDefinitionError,
  FormField,
  ModelChoiceField,
  ValidationError,
} from '../../src/index.ts';
import { codes } from '../support/forms.ts';
import { assert, errorOf } from '../support/harness.ts';
import { expectedIds, listOptions, randomQueries, randomRows, timeSql, toSearchParams } from './list-model.ts';
import { range } from './runner.ts';
import { kits } from './schema.ts';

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

  scenario('list: a filter goes by the form’s own fields, and gets round none of them', async ({ db, execute }) => {
    await execute("insert into records (org_id, title, band_id) values (1, ' a', 2), (1, 'a', 1), (1, 'b', 4)");
    const bandId = new ModelChoiceField({ queryset: queryset(bands), toFieldName: 'name' });
    const Named = ModelForm.define(records, {
      fields: [],
      scope,
      overrides: { bandId, title: new CharField({ strip: false }) },
    });
    const ByName = listForm(Named, { filters: { bandId: ['exact'], title: ['exact'] } });
    assert.deepEqual(
      [idsOf(await pageOf(db, { bandId: 'ann' }, ByName)), idsOf(await pageOf(db, { title: ' a' }, ByName))],
      [[2], [1]],
    );
    const Band = ModelForm.define(bands, {
      fields: [],
      scope,
      overrides: { orgId: new CharField({ writeOnly: true }) },
    });
    const Open = ModelForm.define(records, {
      fields: [],
      overrides: { band: new FormField({ form: Band, readOnly: true }) },
    });
    assert.deepEqual(
      idsOf(await pageOf(db, { bandId__name: 'ann' }, listForm(Open, { filters: { bandId__name: ['exact'] } }))),
      [2],
    );
    const Own = ModelForm.define(records, {
      fields: [],
      references: { year: records.id },
      overrides: { secret: Record.fields.secret },
    });
    for (const [F, name] of [
      [Open, 'bandId__orgId'],
      [Own, 'year__secret'],
    ])
      assert.throws(() => listForm(F, { filters: { [name]: ['exact'] } }), FormDefinitionError, /writeOnly/);
  });

  scenario(
    'list: cursors walk columns that a database sorts in one way and compares in another',
    async ({ db, execute }) => {
      const { core, table, id, idSql } = kits[dialect];
      const mapped = (type) => core.customType({ dataType: () => type, fromDriver: (value) => value })();
      const long = ['c', 'b', 'a'].map((end) => `concat(repeat('a', 1100), '${end}')`);
      for (const [type, column, values, expected] of {
        sqlite: [
          [
            'blob',
            core.blob?.({ mode: 'bigint' }),
            ["cast('10' as blob)", "cast('9' as blob)", "cast('-1' as blob)"],
            [3, 2, 1],
          ],
        ],
        pg: [
          ['char(3)', mapped('char(3)'), ["'bcd'", "'abd'", "'abc'"], [3, 2, 1]],
          ['bit(3)', mapped('bit(3)'), ["'110'", "'101'", "'100'"], [3, 2, 1]],
        ],
        mysql: [
          ['text', core.text(), long, [1, 2, 3]],
          ['bit(3)', mapped('bit(3)'), [6, 5, 4], [3, 2, 1]],
          ["set('z','a')", mapped("set('z','a')"), ["'z,a'", "'a'", "'z'"], [3, 2, 1]],
        ],
      }[dialect]) {
        await execute(
          'drop table if exists odd',
          `create table odd (id ${idSql}, v ${type})`,
          `insert into odd (v) values (${values.join('), (')})`,
        );
        const filters = dialect === 'sqlite' ? { v: ['in', 'gte'] } : {};
        const Odd = listForm(ModelForm.define(table('odd', { id: id(), v: column }), { readOnly: ['id'] }), {
          defaultOrdering: 'v',
          filters,
        });
        const walked = [];
        for (let cursor = ''; cursor !== null && walked.length < 5; ) {
          const page = await pageOf(db, { limit: 1, cursor }, Odd);
          walked.push(...idsOf(page));
          cursor = page.next;
        }
        assert.deepEqual(walked, expected, type);
        if (filters.v)
          assert.deepEqual(
            idsOf(await pageOf(db, [['v__gte', 9], ...range(500).map((n) => ['v__in', n])], Odd)),
            [2, 1],
          );
      }
    },
  );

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
