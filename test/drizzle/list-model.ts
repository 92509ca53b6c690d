// Random rows and queries, and what a plain program in memory makes of them.
import fc from 'fast-check';

const SEED = 20_261_222;
const nullable = (...values) => fc.constantFrom(null, ...values);
const maybe = (arbitrary) => fc.oneof({ weight: 7, arbitrary: fc.constant(undefined) }, arbitrary);

/** Microseconds after the start of 2024-03-10 in UTC, a day of 23 hours in New York. */
const HOUR = 3_600_000_000;
const TIMES = [5 * HOUR - 1, 5 * HOUR, 9 * HOUR + 100, 9 * HOUR + 200, 9 * HOUR + 1000, 28 * HOUR - 1, 28 * HOUR];
const DAYS = {
  '2024-03-09': [-19 * HOUR, 5 * HOUR],
  '2024-03-10': [5 * HOUR, 28 * HOUR],
  '2024-03-11': [28 * HOUR, 52 * HOUR],
};
const INSTANTS = {
  '2024-03-10T09:00:00Z': [9 * HOUR, 9 * HOUR + 1000],
  '2024-03-10T00:00:00': [5 * HOUR, 5 * HOUR + 1000],
};
const SPANS = { ...DAYS, ...INSTANTS };
const BIGS = [2n ** 53n, 2n ** 53n + 1n, 2n ** 53n + 2n, 1n - 2n ** 63n];
const BANDS = [undefined, 'ann', 'bob', null];

export function randomRows(moods, hasMicroseconds) {
  const row = fc.record({
    orgId: fc.constantFrom(1, 1, 1, 2),
    title: fc.constantFrom('ebb', 'ebbtide', 'low', 'lowtide'),
    year: nullable(1979, 1980, 1981),
    bandId: nullable(1, 2, 3, 4),
    at: nullable(...TIMES.map((time) => (hasMicroseconds ? time : Math.floor(time / 1000) * 1000))),
    big: nullable(...BIGS),
    score: nullable(0.1, 0.3, 16_777_216, 16_777_218),
    mood: nullable(...moods),
    live: nullable(true, false),
    guests: fc.array(fc.constantFrom(1, 2, 3, 4, 5), { maxLength: 3 }),
    tracks: fc.array(fc.record({ orgId: fc.constantFrom(1, 1, 2), name: nullable('one', 'two') }), { maxLength: 3 }),
  });
  return fc.sample(row, { seed: SEED, numRuns: 48 }).map((each, index) => ({ ...each, id: index + 1 }));
}

export function timeSql(time, dialect) {
  const milliseconds = Date.UTC(2024, 2, 10) + Math.floor(time / 1000);
  if (dialect === 'sqlite') return milliseconds;
  const text =
    new Date(milliseconds).toISOString().replace('T', ' ').slice(0, -1) + String(time % 1000).padStart(3, '0');
  return `'${text}${dialect === 'pg' ? '+00' : ''}'`;
}

const COMPARING = ['exact', 'in', 'gt', 'gte', 'lt', 'lte', 'isnull'];

/** For each name: its lookups, values to ask for, and the values that a row has. */
const FILTERS = {
  year: [COMPARING, [1979, 1980, 1999], (row) => [row.year]],
  big: [COMPARING, BIGS, (row) => [row.big]],
  score: [['exact', 'lte'], [0.1, 0.3], (row) => [row.score]],
  at: [COMPARING, Object.keys(SPANS), (row) => [row.at]],
  live: [['exact'], [true, false], (row) => [row.live]],
  mood: [['in'], ['low', 'even'], (row) => [row.mood]],
  title: [['contains'], ['TIDE', 'bb'], (row) => [row.title]],
  guests: [['in', 'isnull'], [1, 2, 4], (row) => row.guests.filter((id) => id < 4)],
  guests__name: [['exact'], ['ann', 'eve'], (row) => row.guests.map((id) => BANDS[id])],
  band__name: [['exact', 'isnull'], ['ann', 'bob'], (row) => [BANDS[row.bandId]]],
  tracks__name: [
    ['in', 'isnull'],
    ['one', 'two'],
    (row) => row.tracks.flatMap(({ orgId, name }) => (orgId === 1 ? [name] : [])),
  ],
};

export const ORDERING = ['title', 'year', 'at', 'big', 'score', 'mood', 'live', 'id'];

export const listOptions = {
  filters: Object.fromEntries(Object.entries(FILTERS).map(([name, [lookups]]) => [name, lookups])),
  search: ['title', 'band__name', 'tracks__name'],
  ordering: ORDERING,
  settings: { timeZone: 'America/New_York' },
};

export function randomQueries(count) {
  const filter = fc.constantFrom(...Object.entries(FILTERS)).chain(([name, [lookups, values]]) =>
    fc.constantFrom(...lookups).chain((lookup) =>
      fc.record({
        name: fc.constant(name),
        lookup: fc.constant(lookup),
        values: fc.array(lookup === 'isnull' ? fc.boolean() : fc.constantFrom(...values), {
          minLength: 1,
          maxLength: lookup === 'in' ? 3 : 1,
        }),
      }),
    ),
  );
  const query = fc.record({
    filters: fc.uniqueArray(filter, { maxLength: 2, selector: ({ name, lookup }) => name + lookup }),
    search: maybe(fc.constantFrom('Tide', 'ann low', 'ONE ebb', 'eve')),
    sorts: fc.uniqueArray(fc.tuple(fc.constantFrom(...ORDERING), fc.boolean()), {
      maxLength: 3,
      selector: ([name]) => name,
    }),
    limit: fc.integer({ min: 3, max: 15 }),
  });
  return fc.sample(query, { seed: SEED, numRuns: count });
}

export function toSearchParams({ filters, search, sorts, limit }) {
  const params = new URLSearchParams({
    limit,
    search: search ?? '',
    ordering: sorts.map(([name, down]) => (down ? '-' : '') + name).join(),
  });
  for (const { name, lookup, values } of filters)
    for (const value of values) params.append(lookup === 'exact' ? name : `${name}__${lookup}`, value);
  return params;
}

function meets(row, { name, lookup, values }) {
  const own = FILTERS[name][2](row).filter((value) => (value ?? null) !== null);
  if (lookup === 'isnull') return (own.length === 0) === values[0];
  return own.some((value) =>
    values.some((asked) => {
      if (lookup === 'contains') return value.includes(asked.toLowerCase());
      const [before, after] =
        name === 'at' ? [value < SPANS[asked][0], value >= SPANS[asked][1]] : [value < asked, value > asked];
      return { gt: after, gte: !before, lt: before, lte: !after }[lookup] ?? !(before || after);
    }),
  );
}

/** The ids of all pages. `moods` has the enum's members in the database's order. */
export function expectedIds(rows, { filters, search = '', sorts }, moods) {
  const textsOf = (row) => listOptions.search.flatMap((name) => FILTERS[name][2](row));
  const has = (row, word) => textsOf(row).some((text) => text?.includes(word));
  const compare = (a, b, [name, down]) => {
    const [first, second] = [a, b].map((row) => (name === 'mood' && row.mood ? moods.indexOf(row.mood) : row[name]));
    if (first === second) return 0;
    if (first === null || second === null) return first === null ? 1 : -1;
    return first < second === down ? 1 : -1;
  };
  return rows
    .filter((row) => row.orgId === 1 && filters.every((filter) => meets(row, filter)))
    .filter((row) =>
      search
        .toLowerCase()
        .split(' ')
        .every((word) => has(row, word)),
    )
    .sort((a, b) => sorts.map((sort) => compare(a, b, sort)).find(Boolean) ?? a.id - b.id)
    .map((row) => row.id);
}
