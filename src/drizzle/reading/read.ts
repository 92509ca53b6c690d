// `find` and `load`.

import { and, type SQL } from 'drizzle-orm';
import { Run } from '../../engine/cleaning/run.ts';
import type { Plan } from '../../engine/declaring/plan.ts';
import { ensure } from '../../errors/definition-error.ts';
import { scopeOf } from '../../fields/choice/scope.ts';
import { type Dict, isDict } from '../../objects.ts';
import { bindingOf } from '../binding.ts';
import { storedKeyOf } from '../lookups/key-type.ts';
import { conditionOf, type Where } from '../lookups/queryset.ts';
import { columnOf } from '../model.ts';
import { databaseIn } from '../sql/database.ts';
import { matchOne } from '../sql/match.ts';
import { runRounds } from '../sql/run-together.ts';
import { ensureInScope, scopeValues } from '../sql/scope.ts';
import { loadingOf } from './loading.ts';
import { loadRounds, selectRounds } from './rounds.ts';

export interface ReadOptions {
  readonly extras?: object;
  readonly where?: Where | undefined;
}

export async function find(
  plan: Plan,
  match: Dict,
  { extras = {}, where }: ReadOptions = {},
): Promise<Dict | undefined> {
  const db = databaseIn(extras);
  const { model, fieldFor } = bindingOf(plan.definition);
  const run = new Run(plan, undefined, { extras });
  const loading = await loadingOf(run);
  ensure(isDict(match), 'find takes the values of columns, as in { id }.');
  const keys = Object.keys(match);
  for (const key of keys) columnOf(model, key);
  // Without this, a key that the program has left out would find any row.
  ensure(
    model.uniques.some((unique) =>
      unique.every((key) => keys.includes(key) || (loading.scope?.[key] ?? null) !== null),
    ),
    `To find one row of ${model.name}, give its primary key or a unique one, and not only: ${keys.join(', ') || 'nothing'}.`,
  );
  const values = Object.fromEntries(keys.map((key) => [key, storedKeyOf(model, key, fieldFor, match[key])]));
  if (Object.values(values).includes(undefined)) return undefined;
  const condition = and(matchOne(model, keys, values), await conditionOf({ model, where }, extras, scopeOf(run)));
  const rows: Dict[] = [];
  await runRounds(db, selectRounds(db, loading, [condition as SQL], rows));
  if (rows.length > 1) throw new Error(`Several rows of ${model.name} have this ${keys.join(' and ')}.`);
  return rows[0];
}

export async function load(plan: Plan, given: unknown, { extras = {} }: ReadOptions = {}): Promise<unknown> {
  const db = databaseIn(extras);
  const loading = await loadingOf(new Run(plan, undefined, { extras }));
  const rows = [given].flat().map((row) => {
    if (!isDict(row)) throw new TypeError('load takes a row, or a list of rows.');
    for (const key of Object.keys(scopeValues(loading.model, loading.scope)))
      ensure(
        row[key] !== undefined,
        `To be loaded, a row of ${loading.model.name} needs its "${key}", which shows whose it is.`,
      );
    ensureInScope(loading.model, row, loading.scope);
    return { ...row };
  });
  await runRounds(db, loadRounds(db, loading, rows));
  return Array.isArray(given) ? rows : rows[0];
}
