import type { SQL } from 'drizzle-orm';
import type { Run } from '../../engine/cleaning/run.ts';
import { mayQuery } from '../../engine/declaring/database-hooks.ts';
import type { Outcome } from '../../errors/failure.ts';
import { scopeOf } from '../../fields/choice/scope.ts';
import type { Dict } from '../../objects.ts';
import type { Model } from '../model.ts';
import { type Database, databaseIn, runEach } from '../sql/database.ts';
import { identify, selectMatching } from '../sql/match.ts';
import { scopeCondition, scopeValues } from '../sql/scope.ts';
import { hasCollation, readSpellings, type Spelling } from '../sql/spellings.ts';
import { inTurn } from '../sql/turns.ts';

/** For each of `wanted`, the row that has its values at `keys` and meets `where`. The database says what is equal. */
export async function findRows(
  db: Database,
  model: Model,
  keys: readonly string[],
  wanted: readonly Dict[],
  where: SQL | undefined,
): Promise<(Dict | undefined)[]> {
  const rows = await selectMatching(db, model, keys, wanted, where);
  const byId = new Map(rows.toReversed().map((row) => [identify(model, keys, row), row]));
  const found = wanted.map((values) => byId.get(identify(model, keys, values)));
  if (rows.length === 0 || !found.includes(undefined)) return found;
  if (wanted.length === 1) return [rows[0]];
  const [key] = keys as [string];
  if (keys.length > 1 || !hasCollation(model, key)) return found;

  // Some of the rows may have come for a key in another spelling.
  const values = wanted.filter((_, index) => !found[index]).map((each) => each[key]);
  const spellings = new Map<string, Spelling>();
  await inTurn(db, () => runEach(readSpellings(db, { model, key, values, among: where }, spellings)));
  return wanted.map((each, index) => {
    const row = spellings.get(String(each[key]))?.row;
    return found[index] ?? (row && byId.get(identify(model, keys, row)));
  });
}

/** Drops rows of other scopes. The program's queryset may give rows without the scope's columns, and those take a query. */
export function withinScope(model: Model, rows: (Dict | undefined)[], run: Run): Outcome<(Dict | undefined)[]> {
  const scope = scopeOf(run);
  const columns = Object.keys(scopeValues(model, scope));
  const unproven = rows.filter((row): row is Dict => !!row && columns.some((key) => row[key] === undefined));
  // The query can be skipped, because saving checks the scope again.
  if (unproven.length === 0 || !mayQuery(run)) return rows;
  return findRows(databaseIn(run.extras), model, model.primary, unproven, scopeCondition(model, scope)).then(
    (found) => {
      const foreign = new Set(unproven.filter((_, index) => !found[index]));
      return rows.map((row) => (foreign.has(row as Dict) ? undefined : row));
    },
  );
}
