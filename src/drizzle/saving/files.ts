// Stored files in a save. No row may name a file that is gone, so a file is deleted only once it is certain that none does.

import { and, type Column, is, or, SQL, sql } from 'drizzle-orm';
import type { Field } from '../../engine/field.ts';
import * as messages from '../../errors/messages.ts';
import { type FileAt, filesIn, RANDOM_PART } from '../../fields/file/stored.ts';
import { type Dict, groupBy } from '../../objects.ts';
import { typeOf } from '../columns/column-type.ts';
import { selectionOf } from '../columns/driver-values.ts';
import { fileColumnsOf } from '../columns/file-columns.ts';
import { columnOf } from '../model.ts';
import { type Database, isTransaction, type Statement } from '../sql/database.ts';
import { finderOf, identify, matchAny } from '../sql/match.ts';
import { scopeCondition } from '../sql/scope.ts';
import { containing } from '../sql/text-search.ts';
import { inTurn } from '../sql/turns.ts';
import { SaveConflict } from './expectations.ts';
import { faultAt, type Write } from './write.ts';

/** The files that a row is to keep in a column that is written, such as the rest of a list. */
export function carriedFiles({ plan, values, instance }: Write): [column: string, key: string][] {
  return fileColumnsOf(plan).flatMap(([column, field]) => {
    const had = new Set(filesIn(field, instance?.[column]).map(({ key }) => key));
    return filesIn(field, values[column]).flatMap(({ key }): [string, string][] =>
      had.has(key) ? [[column, key]] : [],
    );
  });
}

/** The files that one save replaces, clears or deletes with their rows. */
export class ReplacedFiles {
  readonly #writes: readonly Write[];
  #files: FileAt[] = [];

  constructor(writes: readonly Write[]) {
    this.#writes = writes;
  }

  /** Reads the rows' present files inside the save, before it writes. `instance` may be out of date, and name another file. */
  *statements(db: Database, refuses: boolean): Generator<Statement> {
    this.#files = [];
    const losing = this.#writes.filter((write) => write.instance && this.#columnsOf(write).length > 0);
    for (const ofPlan of groupBy(losing, (write) => write.plan).values()) {
      for (const writes of groupBy(ofPlan, (write) => write.scope).values()) {
        const { model, plan, scope } = writes[0] as Write;
        const rows = writes.map((write) => (write.stored ?? write.instance) as Dict);
        const [ownerOf, byId] = [
          finderOf(model, model.primary, rows),
          groupBy(writes, (write) => identify(model, model.primary, (write.stored ?? write.instance) as Dict)),
        ];
        const keys = [...new Set([...model.primary, ...fileColumnsOf(plan).map(([key]) => key)])];
        for (const match of matchAny(model, model.primary, rows)) {
          const query = db
            .select(selectionOf(model, keys))
            .from(model.table)
            .where(and(match, scopeCondition(model, scope)));
          yield {
            // In the program's own transaction, MySQL's plain read would see the row as it was at its start.
            query: model.dialect === 'mysql' ? query.for('update') : query,
            take: (found) => {
              for (const row of found)
                for (const write of byId.get(ownerOf(row)) ?? []) this.#take(write, row, refuses);
            },
          };
        }
      }
    }
  }

  #columnsOf({ plan, action, values }: Write): [string, Field][] {
    return fileColumnsOf(plan).filter(([key]) => action === 'delete' || (action === 'update' && key in values));
  }

  #take(write: Write, row: Dict, refuses: boolean): void {
    const stored = (columns: [string, Field][]): FileAt[] =>
      columns.flatMap(([key, field]) => filesIn(field, row[key]));
    const present = new Set(stored(fileColumnsOf(write.plan)).map(({ key }) => key));
    const [gone] = carriedFiles(write).filter(([, key]) => !present.has(key));
    if (gone && refuses) throw new SaveConflict([faultAt(write, [gone[0]], messages.brokenConstraint)]);
    const losing = this.#columnsOf(write);
    const staying = fileColumnsOf(write.plan).filter((each) => !losing.includes(each));
    const defaults = losing.flatMap(([key, field]) => defaultFiles(columnOf(write.model, key), field, row[key]));
    const kept = new Set([...stored(staying), ...defaults].map(({ key }) => key));
    this.#files.push(...stored(losing).filter(({ key }) => !kept.has(key)));
  }

  /** Call it after the commit. In the program's own transaction we see no commit, so the files stay. Failures are ignored. */
  async delete(db: Database, extras: object): Promise<void> {
    if (isTransaction(db) || (db.$client as { inTransaction?: boolean } | undefined)?.inTransaction) return;
    // A hook may have moved a file to any other column or row.
    const written = new Set(writtenTexts(this.#writes));
    const unnamed = this.#files.filter(({ key }) => !written.has(key));
    await Promise.allSettled(
      [...groupBy(unnamed, ({ storage }) => storage)].map(async ([storage, files]) =>
        storage.delete([...new Set(files.map(({ key }) => key))], extras),
      ),
    );
  }
}

/** Files that may be the column's default, which rows share. For a function or SQL, that is any key without a UUID. */
function defaultFiles(column: Column, field: Field, stored: unknown): FileAt[] {
  return column.defaultFn || is(column.default, SQL)
    ? filesIn(field, stored).filter(({ key }) => !RANDOM_PART.test(key))
    : filesIn(field, column.default);
}

/** Every text that the writes store, since any of them may be a file's key. */
export function writtenTexts(writes: readonly Write[]): string[] {
  return writes.flatMap(({ action, values }) => (action === 'delete' ? [] : textsIn(Object.values(values))));
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return Array.isArray(value) || value?.constructor === Object ? Object.values(value as object).flatMap(textsIn) : [];
}

/** After a failure that may have come too late to stop the commit: whether a row may name one of the new files. */
export async function mayNameFiles(db: Database, writes: readonly Write[], keys: readonly string[]): Promise<boolean> {
  try {
    for (const [model, ofModel] of groupBy(writes, (write) => write.model)) {
      const named = ofModel.flatMap(({ plan, values }) =>
        Object.entries(values).flatMap(([key, value]) => {
          const column = columnOf(model, key);
          // A custom type may store a file in any way.
          if (typeOf(column).holds === 'custom' && fileColumnsOf(plan).some(([each]) => each === key))
            return [undefined];
          return textsIn(value).flatMap((text) =>
            keys.includes(text) ? [containing(model.dialect, column, text)] : [],
          );
        }),
      );
      if (named.includes(undefined)) return true;
      // A save is all or nothing, so a few of its files tell as much as all.
      const query = db
        .select({ one: sql`1` })
        .from(model.table)
        .where(or(...named.slice(0, 5)))
        .limit(1);
      if (named.length > 0 && (await inTurn(db, async () => query)).length > 0) return true;
    }
    return false;
  } catch {
    return true;
  }
}
