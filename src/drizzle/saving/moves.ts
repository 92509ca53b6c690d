// Deletions go first, because they free unique values. But a row whose foreign key moves away from a deleted row must be
// updated before the deletion, or a cascade would delete it too.

import type { Table } from 'drizzle-orm';
import type { Dict } from '../../objects.ts';
import { bindingOf } from '../binding.ts';
import { columnOf, type Model, modelOf } from '../model.ts';
import { identify } from '../sql/match.ts';
import { changes, type Write } from './write.ts';

/** Whether a table is one of `models`, or a chain of foreign keys leads from it to one. */
function reaches(table: Table, models: ReadonlySet<Model>, seen = new Set<Table>()): boolean {
  if (seen.has(table)) return false;
  const model = modelOf(table);
  return models.has(model) || model.references.some((reference) => reaches(reference.table, models, seen.add(table)));
}

/** For each update that changes a foreign key which a deletion could follow: the values to write before the deletions. */
export function movesOf(writes: readonly Write[]): Map<Write, Dict> {
  const deleted = writes.filter((write) => write.action === 'delete');
  const models = new Set(deleted.map((write) => write.model));
  const freed = new Set(
    deleted.flatMap(({ model, instance }) => model.uniques.map((keys) => claimId(model, keys, instance as Dict))),
  );
  const moves = new Map<Write, Dict>();
  for (const write of deleted.length > 0 ? writes : []) {
    const { model, values, instance, action } = write;
    if (action !== 'update') continue;
    const moved = bindingOf(write.plan.definition).references.flatMap(({ keys, table }) =>
      reaches(table, models) ? keys.filter((key) => changes(write, [key])) : [],
    );
    if (moved.length === 0) continue;
    const awaited = model.uniques.filter(
      (keys) => changes(write, keys) && freed.has(claimId(model, keys, { ...instance, ...values })),
    );
    // If the row also takes a deleted row's unique values, only its foreign keys move now: to null, where they might collide.
    const interim = (key: string): unknown =>
      model.uniques.some((keys) => keys.includes(key)) && !columnOf(model, key).notNull ? null : values[key];
    moves.set(write, awaited.length === 0 ? values : Object.fromEntries(moved.map((key) => [key, interim(key)])));
  }
  return moves;
}

function claimId(model: Model, keys: readonly string[], row: Dict): string {
  return `${model.name} ${keys} ${identify(model, keys, row)}`;
}
