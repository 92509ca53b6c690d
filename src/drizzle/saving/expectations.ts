// What validation has found, and saving relies on: rows exist, and inline sets have room. Another request may change both.

import { and, count } from 'drizzle-orm';
import { Failure, type Fault } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import type { Scope } from '../../fields/choice/scope.ts';
import { type Dict, groupBy, shorten } from '../../objects.ts';
import type { RowSet } from '../binding.ts';
import { isFineKey, selectionOf } from '../columns/driver-values.ts';
import { exactTextOf } from '../columns/time-fields.ts';
import type { ForeignKey } from '../foreign-keys.ts';
import { columnOf, type Model } from '../model.ts';
import type { Database, Statement } from '../sql/database.ts';
import { finderOf, identify, matchAny } from '../sql/match.ts';
import { scopeCondition } from '../sql/scope.ts';
import { faultAt, faultAtField, type Write } from './write.ts';

/** Stored rows of one table that must still be there, in their scope and under their parent. */
export interface RowsExpected {
  readonly model: Model;
  readonly scope: Scope | undefined;
  readonly keys: readonly string[];
  readonly writes: readonly Write[];
}

/** The rows that one parent has in an inline set with limits. */
export interface CountExpected {
  readonly set: RowSet;
  readonly parent: Write;
  readonly scope: Scope | undefined;
  readonly children: readonly Write[];
  readonly inserted: number;
  /** The range for the stored rows once the deletions are done. */
  readonly min: number;
  readonly max: number;
}

/** Thrown to end a save that would not do what validation has promised. */
export class SaveConflict extends Error {
  readonly failure: Failure;

  constructor(faults: Fault[]) {
    super('The save has been refused.');
    this.failure = new Failure(faults);
  }
}

/** In the order of their tables' names, so that any two saves take their locks in the same order. */
export function rowsExpected(writes: readonly Write[]): RowsExpected[] {
  const stored = writes.filter(
    ({ model, instance }) => model.primary.length > 0 && model.primary.every((key) => instance?.[key] !== undefined),
  );
  const groups = [...groupBy(stored, (write) => write.plan).values()].flatMap((ofPlan) => [
    ...groupBy(ofPlan, (write) => write.scope).values(),
  ]);
  const expected = groups.map((group) => {
    const { model, scope, parent } = group[0] as Write;
    return {
      model,
      scope,
      keys: [...new Set([...model.primary, ...(parent ? [parent.foreignKey.key] : [])])],
      writes: group,
    };
  });
  return expected.sort((a, b) => (a.model.name < b.model.name ? -1 : 1));
}

export function countsExpected(writes: readonly Write[]): CountExpected[] {
  return writes
    .filter((parent) => parent.instance)
    .flatMap((parent) =>
      [...groupBy(parent.children, (child) => child.set as RowSet)].flatMap(([set, children]) => {
        const inserted = children.filter((child) => child.action === 'insert').length;
        const min = children.some((child) => child.action === 'delete') ? set.minNum - inserted : 0;
        const max = inserted > 0 ? set.maxNum - inserted : Number.POSITIVE_INFINITY;
        return min > 0 || Number.isFinite(max)
          ? { set, parent, scope: children[0]?.scope, children, inserted, min, max }
          : [];
      }),
    );
}

/** The values that the rows of an inline set have for their parent. */
export function parentValues({ foreignKey }: RowSet, parent: Dict | undefined): Dict {
  const { key, targetKey } = foreignKey as ForeignKey;
  return { [key]: parent?.[targetKey] };
}

export function parentId(set: RowSet, parent: Dict | undefined): string {
  const values = parentValues(set, parent);
  return identify(set.model, Object.keys(values), values);
}

/** Reads into `counts`, by `parentId`, how many rows of a set each of the parents has. */
export function* countRows(
  db: Database,
  set: RowSet,
  scope: Scope | undefined,
  parents: readonly (Dict | undefined)[],
  counts: Map<string, number>,
  lock = false,
): Generator<Statement> {
  const { model } = set;
  const { key } = set.foreignKey as ForeignKey;
  const column = columnOf(model, key);
  const wanted = parents.map((parent) => parentValues(set, parent));
  const parentOf = finderOf(model, [key], wanted);
  const take = (rows: Dict[]): void => {
    for (const { parent, total } of rows) counts.set(parentOf({ [key]: parent }), Number(total));
  };
  for (const match of matchAny(model, [key], wanted)) {
    const query = db
      .select({ parent: selectionOf(model, [key])[key], total: count() })
      .from(model.table)
      .where(and(match, scopeCondition(model, scope)))
      .groupBy(column);
    yield { query: lock ? query.for('update') : query, take };
  }
}

/** Reads the rows anew, and finds the writes whose rows are gone. `rowOf` gives the values that a row has by now. */
export function* findGone(
  db: Database,
  expected: readonly RowsExpected[],
  gone: Set<Write>,
  rowOf: (write: Write) => Dict,
  onFound?: (write: Write, row: Dict) => void,
): Generator<Statement> {
  for (const { model, scope, keys, writes } of expected) {
    const found: Dict[][] = [];
    const written = onFound ? writes.flatMap((write) => Object.keys(write.values)) : [];
    for (const match of matchAny(model, keys, writes.map(rowOf))) {
      const query = db
        .select(selectionOf(model, [...new Set([...keys, ...written])]))
        .from(model.table)
        .where(and(match, scopeCondition(model, scope)))
        .orderBy(...keys.map((key) => columnOf(model, key)));
      // PostgreSQL's weaker lock lets other saves refer to the row in the meantime.
      yield {
        query: model.dialect === 'sqlite' ? query : query.for(model.dialect === 'pg' ? 'no key update' : 'update'),
        take: (rows) => found.push(rows),
      };
    }
    const byId = groupBy(found.flat(), (row) => identify(model, keys, row));
    for (const write of writes) {
      // A lone row is not compared: the program's `instance` may spell its key in another way than the database.
      const rows = writes.length === 1 ? found.flat() : (byId.get(identify(model, keys, rowOf(write))) ?? []);
      const row = soleRow(model, rows, rowOf(write));
      if (row) onFound?.(write, row);
      else gone.add(write);
    }
  }
}

/** Picks among rows whose keys differ only in microseconds, and so are equal as `Date`s. It takes a key that we have read. */
function soleRow(model: Model, rows: Dict[], wanted: Dict): Dict | undefined {
  const fine = model.primary.filter((key) => isFineKey(model, key));
  if (rows.length < 2 || fine.length === 0) return rows[0];
  const row = rows.find((each) => fine.every((key) => exactTextOf(each[key]) === exactTextOf(wanted[key])));
  if (!row)
    throw new Error(`Several rows of ${model.name} have this key to the millisecond. Give ${fine} the mode "string".`);
  return row;
}

export function goneFault(write: Write): Fault {
  const key = write.set?.key;
  if (!key) return faultAt(write, [], messages.rowIsGone);
  return faultAt(write, [key], messages.invalidChoice, { value: shorten(String(write.instance?.[key])) });
}

/** Locks the rows of a save, and throws `SaveConflict` unless all is as validation has found it. A row to delete may be gone. */
export function* verify(db: Database, writes: readonly Write[], lockReads: boolean): Generator<Statement> {
  const gone = new Set<Write>();
  yield* findGone(
    db,
    rowsExpected(writes),
    gone,
    (write) => write.instance as Dict,
    (write, row) => {
      write.stored = { ...write.instance, ...row };
    },
  );
  const faults = writes.filter((write) => gone.has(write) && write.action !== 'delete').map(goneFault);
  if (faults.length > 0) throw new SaveConflict(faults);
  yield* verifyCounts(db, writes, lockReads, (child) => child.action === 'delete' && !gone.has(child));
}

export function countFault({ set, parent, children }: CountExpected, tooFew: boolean): Fault {
  const name = children[0]?.path.at(-2) as string;
  return tooFew
    ? faultAtField(parent, name, messages.tooFewRows, { min: set.minNum })
    : faultAtField(parent, name, messages.tooManyRows, { max: set.maxNum });
}

/** Throws `SaveConflict` unless each inline set is within its limits, without the stored rows that `willGo`. */
export function* verifyCounts(
  db: Database,
  writes: readonly Write[],
  lockReads: boolean,
  willGo: (child: Write) => boolean,
): Generator<Statement> {
  const faults: Fault[] = [];
  for (const [set, group] of groupBy(countsExpected(writes), (expected) => expected.set)) {
    const counts = new Map<string, number>();
    yield* countRows(
      db,
      set,
      group[0]?.scope,
      group.map(({ parent }) => parent.instance),
      counts,
      lockReads,
    );
    for (const expected of group) {
      const { parent, children, min, max } = expected;
      const left = (counts.get(parentId(set, parent.instance)) ?? 0) - children.filter(willGo).length;
      if (left < min || left > max) faults.push(countFault(expected, left < min));
    }
  }
  if (faults.length > 0) throw new SaveConflict(faults);
}
