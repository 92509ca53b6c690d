// A batch commits unless one of its statements fails. So on SQLite, what a save relies on is checked by statements that fail.

import { and, type SQL, sql } from 'drizzle-orm';
import type { Scope } from '../../fields/choice/scope.ts';
import { type Dict, groupBy, ignore } from '../../objects.ts';
import { type LinkGroup, storedOwners } from '../links/link-changes.ts';
import { ownerValues } from '../links/stored-links.ts';
import { columnOf, type ForeignKey, type Model } from '../model.ts';
import { scopeCondition } from '../scope.ts';
import { driverErrors } from '../sql/complaint.ts';
import type { Database, Query, Statement } from '../sql/database.ts';
import { identify, matchInParts } from '../sql/match.ts';
import { type CountExpected, countsExpected, parentValues, rowsExpected } from './expectations.ts';
import type { Write } from './write.ts';

/** SQLite has no way to raise an error outside a trigger, but it quotes a faulty JSON path in one. */
const MARKS = {
  rows: 'save_guard_rows',
  counts: 'save_guard_counts',
  links: 'save_guard_links',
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
 * Statements that fail unless all the conditions hold: as few as the limit on parameters allows. Their row is taken, because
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

/** Once the deletions are done: the other rows are still there, and each inline set has room. */
export function guardRows(db: Database, writes: readonly Write[], rowOf: (write: Write) => Dict): Generator<Statement> {
  const rows = rowsExpected(writes.filter((write) => write.action !== 'delete')).flatMap(
    ({ model, scope, keys, writes: group }) => {
      // Two sets of one payload may name the same row.
      const distinct = new Map(group.map((write) => [identify(model, keys, rowOf(write)), rowOf(write)]));
      return hasRows(model, scope, keys, [...distinct.values()], (part) => part.length);
    },
  );
  return guard(db, [...orRaise('rows', rows), ...orRaise('counts', countConditions(countsExpected(writes)))]);
}

/** Before anything is written: the links are those that were read. */
export function guardLinks(db: Database, groups: readonly LinkGroup[]): Generator<Statement> {
  const conditions = groups.flatMap((group) => {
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
  return guard(db, orRaise('links', conditions));
}

/** Ends a batch so that nothing of it stays. */
export function takeBack(db: Database): Generator<Statement> {
  return guard(db, orRaise('trial', [sql`0`]));
}
