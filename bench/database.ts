// Round trips on a local D1, and what a deep page costs.
import { drizzle } from 'drizzle-orm/libsql';
import { listForm } from 'fetch-api-forms/drizzle';
import { compare, printTable } from './measure.ts';
import { byHand } from './round-trips/by-hand.ts';
import { countTrips, openD1 } from './round-trips/count.ts';
import { STATEMENTS } from './round-trips/tables.ts';
import { OrderForm, withForms } from './round-trips/with-forms.ts';

const { d1, close } = await openD1();
const [ours, theirs] = [await countTrips(d1, withForms, 10), await countTrips(d1, byHand, 10)];
await close();
printTable([
  ['Route', 'Round trips', 'By hand', 'Statements', 'By hand'],
  ...(['create', 'change', 'page'] as const).map((name) => [
    name,
    ours[name].trips,
    theirs[name].trips,
    ours[name].statements,
    theirs[name].statements,
  ]),
]);

const Bare = OrderForm.extend({ customer: null, carrier: null, lines: null, tags: null });
const ByCursor = listForm(Bare, { defaultOrdering: 'reference', maxLimit: 100_000 });
const ByOffset = listForm(Bare, { defaultOrdering: 'reference', pagination: 'offset' });
const table: (string | number)[][] = [
  ['Rows', 'First page, ms', 'Last page ÷ first', 'With an offset and a count ÷ first'],
];
for (const rows of [10_000, 100_000]) {
  const db = drizzle(':memory:');
  for (const statement of STATEMENTS) await db.run(statement);
  await db.run(
    `with recursive n (i) as (select 1 union all select i + 1 from n where i < ${rows}) insert into orders select i, 1, hex(randomblob(8)), 1, 1 from n`,
  );
  const options = { extras: { db, shop: 1 } };
  const { next: cursor } = await new ByCursor({ limit: rows - 20 }, options).page();
  const {
    first = 0,
    deep = 0,
    offset = 0,
  } = await compare({
    first: () => new ByCursor({}, options).page(),
    deep: () => new ByCursor({ cursor }, options).page(),
    offset: () => new ByOffset({ offset: rows - 20 }, options).page(),
  });
  table.push([rows.toLocaleString('en'), first.toFixed(2), (deep / first).toFixed(2), (offset / first).toFixed(1)]);
}
printTable(table);
