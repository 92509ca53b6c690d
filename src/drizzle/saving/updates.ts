// What an update sets, once it is known what its row holds and what else the save changes.

import { sql } from 'drizzle-orm';
import { type Dict, isEmptyDict, remember } from '../../objects.ts';
import { typeOf } from '../columns/column-type.ts';
import type { LinkChanges } from '../links/link-changes.ts';
import { columnOf, followsUpdates, type Model } from '../model.ts';
import { changes, type Write } from './write.ts';

/** A row that was to be kept has to be written if another save has changed it since. Tells whether there was one. */
export function reviveKept(writes: readonly Write[]): boolean {
  const overtaken = writes.filter((write) => write.action === 'keep' && changes(write, Object.keys(write.values)));
  for (const write of overtaken) write.action = 'update';
  return overtaken.length > 0;
}

/** The values that the table's `$onUpdate` and `onUpdateNow` give. */
function followingValues({ columns }: Model): Dict {
  const values: Dict = {};
  for (const [key, column] of Object.entries(columns)) {
    if (column.onUpdateFn) values[key] = column.onUpdateFn();
    else if (followsUpdates(column)) values[key] = sql.raw(`current_timestamp(${typeOf(column).precision ?? 0})`);
  }
  return values;
}

/** The stored rows whose links or inline rows change, with the values that show it. */
export function touchesOf(writes: readonly Write[], links: readonly LinkChanges[]): Map<Write, Dict> {
  const relinked = new Set(links.flatMap(({ added, removed }) => [...added, ...removed].map(([write]) => write)));
  const differs = (write: Write): boolean => write.action !== 'keep' || differsBelow(write);
  const differsBelow = (write: Write): boolean => relinked.has(write) || write.children.some(differs);
  const byModel = new Map<Model, Dict>();
  const touches = new Map<Write, Dict>();
  for (const write of writes) {
    if (!write.instance || write.action === 'delete' || write.isStoredByProgram || !differsBelow(write)) continue;
    const values = remember(byModel, write.model, followingValues);
    if (!isEmptyDict(values)) touches.set(write, values);
  }
  return touches;
}

/**
 * A column is set to itself where the locked row has the value already. JavaScript may have read less than it holds, such
 * as a timestamp without its microseconds.
 */
export function sparingUnchanged(write: Write, values: Dict): Dict {
  const { model, stored } = write;
  if (!stored || model.dialect === 'sqlite') return values;
  const entries = Object.entries(values).flatMap(([key, value]) => {
    if (value !== write.values[key] || changes(write, [key])) return [[key, value]];
    return model.primary.includes(key) ? [] : [[key, sql`${columnOf(model, key)}`]];
  });
  return Object.fromEntries(entries);
}
