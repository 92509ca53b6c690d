// Gives each row the related rows that have been read for it.

import { type Dict, groupBy, remember } from '../../objects.ts';
import { RELATED } from '../binding.ts';
import type { Model } from '../model.ts';
import { finderOf, identify, identifyLoosely } from '../sql/match.ts';
import type { Branch } from './loading.ts';

/** A related row, and the value by which it was found. */
export interface Found {
  readonly owner: unknown;
  readonly row: Dict;
}

/** `found` has a list for each statement. Returns the distinct related rows, so that their own relations can be loaded. */
export function attach(model: Model, rows: readonly Dict[], branch: Branch, found: readonly Found[][]): Dict[] {
  const { name, ownKey, gives, key } = branch;
  const keys = [ownKey];
  const ownerOf = finderOf(model, keys, rows);
  const byOwner = new Map<string, Dict[]>();
  const distinct = new Map<string, Dict>();
  // Two statements may have read the rows of one owner, and a junction may have a link twice.
  for (const part of found) {
    for (const [id, own] of groupBy(part, ({ owner }) =>
      gives === 'row' ? identify(model, keys, { [ownKey]: owner }) : ownerOf({ [ownKey]: owner }),
    )) {
      const shared = own.map(({ row }) =>
        branch.junction ? remember(distinct, identify(branch.model, [key], row), () => row) : row,
      );
      byOwner.set(id, [...new Set(shared)]);
    }
  }
  const respelt = gives === 'row' ? respeltRows(model, rows, branch, found.flat()) : undefined;
  for (const row of rows) {
    const related = row[ownKey] === null ? [] : (byOwner.get(identify(model, keys, row)) ?? []);
    if (gives === 'keys') row[name] = related.map((each) => each[key]);
    else if (gives === 'rows') row[name] = [...related];
    else give(model, row, name, related[0] ?? (row[ownKey] === null ? undefined : respelt?.(row)) ?? null);
  }
  return [...new Set([...byOwner.values()].flat())];
}

/** Puts a related row on its owner. It never overwrites a column, so that a loaded row can serve as an `instance`. */
function give(model: Model, row: Dict, name: string, related: Dict | null): void {
  if (Object.hasOwn(model.columns, name))
    Object.assign(row, {
      [RELATED]: { ...(row as { [RELATED]?: Dict })[RELATED], [name]: { of: row[name], related } },
    });
  else row[name] = related;
}

/**
 * Finds the row for a foreign key that is spelt differently, such as in another letter case. MySQL's default collation allows
 * that. For other databases, the candidates are only the found rows whose key no foreign key matches exactly.
 */
function respeltRows(
  model: Model,
  rows: readonly Dict[],
  { ownKey }: Branch,
  found: readonly Found[],
): (row: Dict) => Dict | undefined {
  const keys = [ownKey];
  const spelt = new Set(model.dialect === 'mysql' ? [] : rows.map((row) => identify(model, keys, row)));
  const others = found.filter(({ owner }) => !spelt.has(identify(model, keys, { [ownKey]: owner })));
  let byLoose: Map<string, Dict> | undefined;
  return (row) => {
    byLoose ??= new Map(
      others.map(({ owner, row: other }) => [identifyLoosely(model, keys, { [ownKey]: owner }), other]),
    );
    return byLoose.get(identifyLoosely(model, keys, row));
  };
}
