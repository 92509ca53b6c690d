// What an update sets, once it is known what its row holds and what else the save changes.

import { type Column, is, SQL, sql } from 'drizzle-orm';
import { type Dict, isEmptyDict } from '../../objects.ts';
import { type ColumnType, isFinerThanDate, typeOf } from '../columns/column-type.ts';
import type { LinkChanges } from '../links/link-changes.ts';
import { columnOf, followsUpdates, type Model } from '../model.ts';
import { changes, type Write } from './write.ts';

/** Turns `keep` into `update` for rows that another save has changed since validation. Tells whether there were any. */
export function reviveKept(writes: readonly Write[]): boolean {
  const overtaken = writes.filter((write) => write.action === 'keep' && changes(write, Object.keys(write.values)));
  for (const write of overtaken) write.action = 'update';
  return overtaken.length > 0;
}

/** The values that the table's `$onUpdate` and `onUpdateNow` give. */
function followingValues({ columns }: Model, shared: Map<Column, unknown>): Dict {
  const values: Dict = {};
  for (const [key, column] of Object.entries(columns)) {
    if (column.onUpdateFn) {
      values[key] = shared.get(column) ?? column.onUpdateFn();
      // SQL is evaluated for each row anyway. Sharing one SQL object lets the rows be updated in one statement.
      if (is(values[key], SQL)) shared.set(column, values[key]);
    } else if (followsUpdates(column)) values[key] = sql.raw(`current_timestamp(${typeOf(column).precision ?? 0})`);
  }
  return values;
}

/** The stored rows whose links or inline rows change, each with new values for its columns such as `updatedAt`. */
export function touchesOf(writes: readonly Write[], links: readonly LinkChanges[]): Map<Write, Dict> {
  const relinked = new Set(links.flatMap(({ added, removed }) => [...added, ...removed].map(([write]) => write)));
  const differs = (write: Write): boolean => write.action !== 'keep' || differsBelow(write);
  const differsBelow = (write: Write): boolean => relinked.has(write) || write.children.some(differs);
  const shared = new Map<Column, unknown>();
  const touches = new Map<Write, Dict>();
  for (const write of writes) {
    if (!write.instance || write.action === 'delete' || write.isStoredByProgram || !differsBelow(write)) continue;
    const values = followingValues(write.model, shared);
    if (!isEmptyDict(values)) touches.set(write, values);
  }
  return touches;
}

/** Whether JavaScript may read less than a column holds: a timestamp's microseconds, or the digits of a number. */
function isReadWithLoss(type: ColumnType): boolean {
  const item = { ...type, depth: 0 };
  return isFinerThanDate(item) || type.holds === 'json' || type.holds === 'number';
}

/** Sets an unchanged column to itself if JavaScript reads it with loss, and leaves an unchanged primary key out. */
export function sparingUnchanged(write: Write, values: Dict): Dict {
  const { model, stored } = write;
  if (!stored || model.dialect === 'sqlite') return values;
  const entries = Object.entries(values).flatMap(([key, value]) => {
    if (value !== write.values[key] || changes(write, [key])) return [[key, value]];
    const column = columnOf(model, key);
    return model.primary.includes(key) ? [] : [[key, isReadWithLoss(typeOf(column)) ? sql`${column}` : value]];
  });
  return Object.fromEntries(entries);
}
