// No database promises the order in which a statement returns its rows, so each is found by what it holds.

import { is, SQL } from 'drizzle-orm';
import { type Dict, groupBy } from '../../objects.ts';
import type { Model } from '../model.ts';
import { Computed } from './json-rows.ts';
import { identify } from './match.ts';

const isKnown = (value: unknown): boolean => value !== undefined && !is(value, SQL) && !(value instanceof Computed);

/** For each of the `written` values, the row that has its primary key. */
export function pairByKey(model: Model, written: readonly Dict[], rows: readonly Dict[]): (Dict | undefined)[] {
  if (written.length === 1) return [rows[0]];
  const byKey = new Map(rows.map((row) => [identify(model, model.primary, row), row]));
  const hasKey = (values: Dict): boolean =>
    model.primary.length > 0 && model.primary.every((key) => isKnown(values[key]));
  return written.map((values) => (hasKey(values) ? byKey.get(identify(model, model.primary, values)) : undefined));
}

/** For each of the `written` values, the row that an insert has made of it. */
export function pairInserted(model: Model, written: readonly Dict[], rows: readonly Dict[]): (Dict | undefined)[] {
  const keyed = pairByKey(model, written, rows);
  const taken = new Set(keyed);
  const others = written.filter((_, index) => !keyed[index]);
  const left = inNumberedOrder(
    model,
    rows.filter((row) => !taken.has(row)),
  );
  const keys = verbatimKeys(model, others, left);
  const alike = groupBy(left.reverse(), (row) => identify(model, keys, row));
  return written.map((values, index) => keyed[index] ?? alike.get(identify(model, keys, values))?.pop());
}

/** A database numbers rows in the order in which they are written. */
function inNumberedOrder(model: Model, rows: Dict[]): Dict[] {
  const key = model.primary.find((name) => /^(number|bigint)$/.test(typeof rows[0]?.[name]));
  return key ? rows.sort((a, b) => ((a[key] as number) < (b[key] as number) ? -1 : 1)) : rows;
}

/** The columns that have come back as they were written. In others, the database has filled in or respelt values. */
function verbatimKeys(model: Model, written: readonly Dict[], rows: readonly Dict[]): string[] {
  const contents = (list: readonly Dict[], keys: string[]): string =>
    list
      .map((row) => identify(model, keys, row))
      .sort()
      .join('\n');
  return Object.keys(written[0] ?? {}).filter(
    (key) => written.every((values) => isKnown(values[key])) && contents(written, [key]) === contents(rows, [key]),
  );
}
