import { and, eq, isNull, type SQL } from 'drizzle-orm';
import { fitsScope, type Scope } from '../../fields/choice/scope.ts';
import type { Dict } from '../../objects.ts';
import { toColumnValue } from '../columns/column-value.ts';
import { columnOf, type Model } from '../model.ts';

/** The values of a scope for those of its columns that a table has. */
export function scopeValues(model: Model, scope: Scope | undefined): Dict {
  const entries = Object.entries(scope ?? {}).filter(([key]) => Object.hasOwn(model.columns, key));
  return Object.fromEntries(entries.map(([key, value]) => [key, toColumnValue(value, columnOf(model, key))]));
}

/** Matches the rows of a table that are in the scope. Undefined if the table has none of its columns. */
export function scopeCondition(model: Model, scope: Scope | undefined): SQL | undefined {
  const conditions = Object.entries(scopeValues(model, scope)).map(([key, value]) =>
    value === null ? isNull(columnOf(model, key)) : eq(columnOf(model, key), value),
  );
  return and(...conditions);
}

/** Throws a plain error for a row outside the scope: the program has passed it, so it is not the client's mistake. */
export function ensureInScope(model: Model, row: Dict | undefined, scope: Scope | undefined): void {
  if (row && !fitsScope(row, scopeValues(model, scope))) {
    throw new Error(`The instance of ${model.name} is outside the form's scope. Look it up within that scope.`);
  }
}
