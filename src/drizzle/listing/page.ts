// From a valid query to its page.

import { and, count, isNotNull, or, type SQL, sql } from 'drizzle-orm';
import type { Run } from '../../engine/cleaning/run.ts';
import { type Dict, remember } from '../../objects.ts';
import { bindingOf } from '../binding.ts';
import { selectionOf } from '../columns/driver-values.ts';
import { columnOf } from '../model.ts';
import { loadingOf, type Visible, visibleIn } from '../reading/loading.ts';
import { type Sort, sortSql, withKey } from '../reading/order.ts';
import { relationRounds } from '../reading/rounds.ts';
import { databaseIn, type Statement } from '../sql/database.ts';
import { runRounds, runTogether } from '../sql/run-together.ts';
import { scopeCondition } from '../sql/scope.ts';
import { containing } from '../sql/text-search.ts';
import { fromCursor, type Place, toCursor } from './cursor.ts';
import { conditionFor, valuesOf } from './filters.ts';
import { afterPlace, placeSelection } from './keyset.ts';
import type { Listing } from './listing.ts';
import { wordsOf } from './search.ts';
import { type Target, withoutRelated, withRelated } from './target.ts';

function sortsOf({ plan, sorts, defaultSorts }: Listing, { ordering }: Dict): Sort[] {
  const asked = [ordering ?? []].flat().flatMap((term) => sorts.get(term as string) ?? []);
  return withKey(bindingOf(plan.definition).model, asked.length > 0 ? asked : defaultSorts);
}

/** Matches the rows after the query's cursor. It is false for a cursor that cannot be used. */
export function cursorCondition(listing: Listing, query: Dict): SQL | undefined | false {
  if (!listing.hasCursor || !query.cursor) return undefined;
  const { model } = bindingOf(listing.plan.definition);
  const sorts = sortsOf(listing, query);
  const place = fromCursor(model, sorts, String(query.cursor));
  return (place && afterPlace(model, sorts, place)) ?? false;
}

/** The conditions of the filters and the search. `run` is one of the model form. */
async function conditionsOf(
  { plan, filters, searched }: Listing,
  query: Dict,
  run: Run,
  timeZone: string,
): Promise<SQL[]> {
  const { model } = bindingOf(plan.definition);
  const seen = new Map<string, Promise<Visible>>();
  const visible = async ({ via }: Target): Promise<Visible | undefined> =>
    via && remember(seen, via.name, () => visibleIn(run, via));
  const conditions: SQL[] = [];
  for (const filter of filters) {
    const values = valuesOf(filter, query[filter.name]);
    if (values.length === 0) continue;
    const via = await visible(filter);
    // `isnull=true` also matches a row that has no related rows at all.
    if (via && filter.lookup === 'isnull' && values[0])
      conditions.push(withoutRelated(model, via, isNotNull(columnOf(filter.model, filter.key))));
    else {
      const condition = conditionFor(filter, values, timeZone);
      conditions.push(via ? withRelated(model, via, condition) : condition);
    }
  }
  for (const word of searched.length > 0 ? wordsOf(String(query.search ?? '')) : []) {
    const places = searched.map(async (target) => {
      const [via, condition] = [
        await visible(target),
        containing(model.dialect, columnOf(target.model, target.key), word),
      ];
      return via ? withRelated(model, via, condition) : condition;
    });
    conditions.push(or(...(await Promise.all(places))) as SQL);
  }
  return conditions;
}

/** `own` is the program's condition, and `after` the cursor's. */
export async function readPage(
  listing: Listing,
  listRun: Run,
  own: SQL | undefined,
  after: SQL | undefined,
): Promise<Dict> {
  const { hasCursor, hasCount } = listing;
  const [query, db, run] = [listRun.cleaned as Dict, databaseIn(listRun.extras), listRun.emptyChild(listing.plan)];
  const loading = await loadingOf(run);
  const { model, scope, annotations } = loading;
  const conditions = await conditionsOf(listing, query, run, listRun.settings.timeZone);
  // The parentheses keep an OR in the program's own SQL from widening the scope.
  const wanted = and(scopeCondition(model, scope), own && sql`(${own})`, ...conditions);
  const sorts = sortsOf(listing, query);
  const places = hasCursor ? placeSelection(model, sorts) : [];
  const limit = (query.limit as number | undefined) ?? listing.limit;

  let found: Dict[] = [];
  const counted: Dict = {};
  const rows = db
    .select({ ...selectionOf(model), ...annotations, ...Object.fromEntries(places) })
    .from(model.table)
    .where(and(wanted, after))
    .orderBy(...sorts.map((sort) => sortSql(model, sort)));
  const statements: Statement[] = [
    {
      // One row more shows whether there is a next page.
      query: hasCursor ? rows.limit(limit + 1) : rows.limit(limit).offset(Number(query.offset ?? 0)),
      take: (read) => {
        found = read;
      },
    },
  ];
  if (hasCount) {
    const total = db.select({ count: count() }).from(model.table).where(wanted);
    statements.push({ query: total, take: ([row]) => Object.assign(counted, row) });
  }
  await runTogether(db, statements);

  const results = found.slice(0, limit);
  const place = places.map(([alias]) => results.at(-1)?.[alias]) as Place;
  for (const row of results) for (const [alias] of places) delete row[alias];
  await runRounds(db, relationRounds(db, loading, results));
  const next = found.length > limit ? toCursor(model, sorts, place) : null;
  return { results, ...(hasCursor && { next }), ...counted };
}
