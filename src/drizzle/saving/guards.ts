// A batch commits unless one of its statements fails. So on SQLite, what a save relies on is checked by statements that fail.

import { and, eq, type SQL, sql } from 'drizzle-orm';
import type { Scope } from '../../fields/choice/scope.ts';
import { type Dict, groupBy, ignore, isEmptyDict } from '../../objects.ts';
import { typeOf } from '../columns/column-type.ts';
import type { ForeignKey } from '../foreign-keys.ts';
import { type LinkChanges, type LinkGroup, storedOwners } from '../links/link-changes.ts';
import { ownerValues } from '../links/stored-links.ts';
import { columnOf, type Model } from '../model.ts';
import { driverErrors } from '../sql/complaint.ts';
import { type Database, type Query, type Statement, takesBatches } from '../sql/database.ts';
import { packRows } from '../sql/json-rows.ts';
import { identify, matchInParts, matchOne } from '../sql/match.ts';
import { scopeCondition } from '../sql/scope.ts';
import { type CountExpected, countsExpected, parentValues, rowsExpected } from './expectations.ts';
import { carriedFiles } from './files.ts';
import type { Write } from './write.ts';

/** SQLite has no way to raise an error outside a trigger, but it quotes a faulty JSON path in one. */
const MARKS = {
  rows: 'save_guard_rows',
  counts: 'save_guard_counts',
  links: 'save_guard_links',
  kept: 'save_guard_kept',
  trial: 'save_guard_trial',
} as const;
const MOST_PARAMETERS = 100;
/** Well within SQLite's limit on the depth of an expression, which is 100 on D1. */
const MOST_CONDITIONS = 40;

type Mark = keyof typeof MARKS;

/** Which guard has failed, if the error is a guard's. */
export function failedGuard(error: unknown): Mark | undefined {
  const message = driverErrors(error)
    .map((each) => each.message)
    .join();
  return (Object.keys(MARKS) as Mark[]).find((mark) => message.includes(MARKS[mark]));
}

/**
 * Statements that fail unless all the conditions hold: as few as the limit on parameters allows. Each has a `take`, because
 * a Durable Object keeps a table locked for a result that nobody has read.
 */
function* guard(db: Database, conditions: SQL[]): Generator<Statement> {
  const queryOf = (group: SQL[]): Query =>
    db
      .select({ holds: sql`1` })
      .from(sql`(select 1)`)
      .where(and(...group));
  let group: SQL[] = [];
  let parameters = 0;
  for (const condition of conditions) {
    const more = queryOf([condition]).toSQL().params.length;
    if (group.length === MOST_CONDITIONS || (group.length > 0 && parameters + more > MOST_PARAMETERS)) {
      yield { query: queryOf(group), take: ignore };
      [group, parameters] = [[], 0];
    }
    group.push(condition);
    parameters += more;
  }
  if (group.length > 0) yield { query: queryOf(group), take: ignore };
}

function orRaise(mark: Mark, conditions: SQL[]): SQL[] {
  const raise = sql.raw(`json_extract('{}', '${MARKS[mark]}')`);
  return conditions.map((condition) => sql`(case when ${condition} then 1 else ${raise} end)`);
}

const number = (value: number): SQL => sql.raw(String(value));

/** Conditions that the table has `total(part)` rows in the scope for each part of `wanted`. */
function hasRows(
  model: Model,
  scope: Scope | undefined,
  keys: readonly string[],
  wanted: readonly Dict[],
  total: (part: readonly Dict[]) => number,
): SQL[] {
  return matchInParts(model, keys, wanted).map(
    ({ match, part }) =>
      sql`(select count(*) from ${model.table} where ${and(match, scopeCondition(model, scope))}) = ${number(total(part))}`,
  );
}

function countConditions(expected: readonly CountExpected[]): SQL[] {
  const groups = [...groupBy(expected, ({ set }) => set).values()].flatMap((ofSet) => [
    ...groupBy(ofSet, ({ min, max }) => `${min} ${max}`).values(),
  ]);
  return groups.flatMap((group) => {
    const { set, scope, min, max } = group[0] as CountExpected;
    const { key } = set.foreignKey as ForeignKey;
    const parents = group.map(({ parent }) => parentValues(set, parent.instance));
    return matchInParts(set.model, [key], parents).flatMap(({ match, part }) => {
      const parentsWithOver = (rows: number): SQL =>
        sql`(select count(*) from (select 1 from ${set.model.table} where ${and(match, scopeCondition(set.model, scope))} group by ${columnOf(set.model, key)} having count(*) > ${number(rows)}))`;
      const enough = min > 0 ? [sql`${parentsWithOver(min - 1)} = ${number(part.length)}`] : [];
      if (max < 0) return sql`0`;
      return Number.isFinite(max) ? [...enough, sql`${parentsWithOver(max)} = 0`] : enough;
    });
  });
}

/** A trigger may pass over a deletion without an error. */
function deletionConditions(writes: readonly Write[], links: readonly LinkChanges[]): SQL[] {
  const rows = rowsExpected(writes.filter((write) => write.action === 'delete')).flatMap(
    ({ model, scope, writes: group }) =>
      hasRows(
        model,
        scope,
        model.primary,
        group.map((write) => write.instance as Dict),
        () => 0,
      ),
  );
  const removedLinks = links.flatMap(({ group: { junction, scope }, removed }) =>
    hasRows(
      junction.model,
      scope,
      [junction.owner.key, junction.target.key],
      removed.map(([, link]) => link),
      () => 0,
    ),
  );
  return [...rows, ...removedLinks];
}

/** Once the deletions are done: they have taken effect, the other rows are still there, and each inline set has room. */
export function guardRows(
  db: Database,
  writes: readonly Write[],
  links: readonly LinkChanges[],
  rowOf: (write: Write) => Dict,
): Generator<Statement> {
  const rows = rowsExpected(writes.filter((write) => write.action !== 'delete')).flatMap(
    ({ model, scope, keys, writes: group }) => {
      // Two sets of one payload may name the same row.
      const distinct = new Map(group.map((write) => [identify(model, keys, rowOf(write)), rowOf(write)]));
      return hasRows(model, scope, keys, [...distinct.values()], (part) => part.length);
    },
  );
  return guard(db, [
    ...orRaise('rows', [...rows, ...deletionConditions(writes, links)]),
    ...orRaise('counts', countConditions(countsExpected(writes))),
  ]);
}

/** Conditions that each of the rows, which have the same columns, is stored with just these values. */
function holdsValues(model: Model, rows: readonly Dict[]): SQL[] {
  const keys = Object.keys(rows[0] as Dict);
  const columns = keys.map((key) => columnOf(model, key));
  const isStored = (cells: unknown[]): SQL => {
    const found = model.primary.map((key) => eq(columnOf(model, key), cells[keys.indexOf(key)]));
    const exact = cells.map((cell) => sql`${cell} collate binary`);
    return sql`exists (select 1 from ${model.table} where ${and(...found)} and (${sql.join(columns, sql`, `)}) is (${sql.join(exact, sql`, `)}))`;
  };
  const tuples = rows.map((row) => keys.map((key) => row[key] ?? null));
  return (
    packRows(columns, tuples)?.map(
      ({ source, cells }) => sql`not exists (select 1 from ${source} where not ${isStored(cells())})`,
    ) ?? tuples.map((tuple) => isStored(tuple.map((value, index) => sql`${sql.param(value, columns[index])}`)))
  );
}

/** Conditions that the rows which need no update still have the values that were read. */
function keptConditions(writes: readonly Write[]): SQL[] {
  const kept = writes.filter((write) => write.action === 'keep' && !isEmptyDict(write.values));
  return [...groupBy(kept, (write) => write.model)].flatMap(([model, ofModel]) => {
    const rows = ofModel.map(({ stored, instance, values }) =>
      Object.fromEntries([...model.primary, ...Object.keys(values)].map((key) => [key, (stored ?? instance)?.[key]])),
    );
    return [...groupBy(rows, (row) => Object.keys(row).join()).values()].flatMap((alike) => holdsValues(model, alike));
  });
}

/** Before anything is written: the links, and the rows that are kept, are as they were read. */
export function guardReads(db: Database, groups: readonly LinkGroup[], writes: readonly Write[]): Generator<Statement> {
  return guard(db, [...orRaise('links', linkConditions(groups)), ...orRaise('kept', keptConditions(writes))]);
}

/** Before anything is written: the files that rows are to keep are still theirs. */
export function guardFiles(db: Database, writes: readonly Write[]): Generator<Statement> {
  const conditions = writes.flatMap((write) => {
    const { model, instance } = write;
    const byColumn = groupBy(write.action === 'update' ? carriedFiles(write) : [], ([column]) => column);
    return [...byColumn].flatMap(([key, files]) => {
      const column = columnOf(model, key);
      const isJson = typeOf(column).holds === 'json';
      const spelt = files.map(([, file]) => (isJson ? JSON.stringify(file) : file));
      // A custom type may encode the keys so that SQL cannot find them. Such a column gets no guard.
      const stored = isJson ? undefined : String(column.mapToDriverValue(instance?.[key]));
      if (stored !== undefined && !spelt.every((file) => stored.includes(file))) return [];
      const text = isJson ? sql`json(cast(${column} as text))` : sql`cast(${column} as text)`;
      const lacksOne = sql`exists (select 1 from json_each(${JSON.stringify(spelt)}) as "_file" where instr(${text}, "_file"."value") = 0)`;
      return sql`not exists (select 1 from ${model.table} where ${and(matchOne(model, model.primary, instance as Dict), lacksOne)})`;
    });
  });
  return guard(db, orRaise('rows', conditions));
}

function linkConditions(groups: readonly LinkGroup[]): SQL[] {
  return groups.flatMap((group) => {
    const { junction, scope, stored } = group;
    const { model, owner, target } = junction;
    const keys = [owner.key, target.key];
    const linksOf = (values: Dict): Dict[] =>
      (stored.get(identify(model, [owner.key], values)) ?? []).map(({ link }) => link);
    const owners = storedOwners(group).map((row) => ownerValues(junction, row));
    // A junction table without a primary key may have a link twice, and a null in one matches nothing.
    const copies = groupBy(
      owners.flatMap(linksOf).filter((link) => link[target.key] !== null),
      (link) => identify(model, keys, link),
    );
    const distinct = [...copies.values()].map(([link]) => link as Dict);
    return [
      ...hasRows(model, scope, [owner.key], owners, (part) => part.flatMap(linksOf).length),
      ...hasRows(
        model,
        scope,
        keys,
        distinct,
        (part) => part.flatMap((link) => copies.get(identify(model, keys, link))).length,
      ),
    ];
  });
}

/** In a batch, which cannot look at its results, each statement gets a guard that it has written all its rows. */
export function* guardWrites(db: Database, statements: Iterable<Statement>): Generator<Statement> {
  for (const statement of statements) {
    yield statement;
    if (statement.writes && takesBatches(db))
      yield* guard(db, orRaise('rows', [sql`changes() = ${number(statement.writes)}`]));
  }
}

/** Ends a batch so that nothing of it stays. */
export function takeBack(db: Database): Generator<Statement> {
  return guard(db, orRaise('trial', [sql`0`]));
}
