// Reading goes in rounds, whose statements do not depend on each other. A round reads one level of relations, by the keys of
// the rows above. A batch sees one state of the database, so there it reads the levels below too, by subqueries.

import { and, eq, inArray, type SQL, sql } from 'drizzle-orm';
import { currentSettings } from '../../engine/declaring/settings.ts';
import { ensure } from '../../errors/definition-error.ts';
import { type Dict, groupBy, isEmptyDict } from '../../objects.ts';
import { selectedAs, selectionOf } from '../columns/driver-values.ts';
import { columnOf, type Model } from '../model.ts';
import { type Database, type Statement, takesBatches } from '../sql/database.ts';
import { identify, matchAny } from '../sql/match.ts';
import { scopeCondition } from '../sql/scope.ts';
import { attach, type Found } from './attach.ts';
import type { Branch, Loading, Visible } from './loading.ts';

export type Rounds = Generator<Statement[], void, void>;

/** Rows that get their relations. Until the round that reads them is over, `rows` is empty. */
interface Level {
  readonly loading: Loading;
  readonly rows: Dict[];
}

/** Conditions that match the rows of a table whose `key` has a value that the level's rows have in `ownKey`. */
type Matcher = (ownKey: string, model: Model, key: string) => SQL[];

const OWNER = '_owner';

/** The table that has the key to the owner, and that key. */
export function ownerSide({ junction, model, key }: Visible): [Model, string] {
  return junction ? [junction.model, junction.owner.key] : [model, key];
}

function linkedTo({ junction, model, key }: Visible): SQL | undefined {
  return junction && eq(columnOf(junction.model, junction.target.key), columnOf(model, key));
}

/** A subquery for one column of the related rows that the form may see, and that meet `condition`. */
export function relatedValues(related: Visible, [model, key]: [Model, string], condition: SQL | undefined): SQL {
  const { junction, allowed, allowedLinks } = related;
  const from = junction
    ? sql`${junction.model.table} inner join ${related.model.table} on ${linkedTo(related)}`
    : sql`${related.model.table}`;
  return sql`(select ${columnOf(model, key)} from ${from} where ${and(condition, allowed, allowedLinks) ?? sql`1 = 1`})`;
}

function byValues({ loading, rows }: Level): Matcher {
  return (ownKey, model, key) => {
    ensure(
      rows.every((row) => row[ownKey] !== undefined),
      `To be loaded, a row of ${loading.model.name} needs its "${ownKey}".`,
    );
    const distinct = new Map(rows.map((row) => [identify(loading.model, [ownKey], row), row[ownKey]]));
    const values = [...distinct.values()].filter((value) => value !== null);
    return matchAny(
      model,
      [key],
      values.map((value) => ({ [key]: value })),
    );
  };
}

class Round {
  readonly statements: Statement[] = [];
  readonly #db: Database;
  /** Run from the top down after the statements. Each attaches one relation, and gives any level left for the next round. */
  readonly #steps: (() => Level | undefined)[] = [];

  constructor(db: Database) {
    this.#db = db;
  }

  /** `above` has the loadings on the path to this level, so that a form that nests itself goes on in the next round. */
  addRelations({ loading, rows }: Level, matcher: Matcher, above: readonly Loading[]): void {
    for (const branch of loading.branches) {
      const matches = matcher(branch.ownKey, ...ownerSide(branch));
      const found = matches.map((match) => this.#select(branch, match));
      const level = branch.inner && { loading: branch.inner, rows: [] as Dict[] };
      const goesOn = level && takesBatches(this.#db) && !above.includes(level.loading);
      this.#steps.push(() => {
        const related = attach(loading.model, rows, branch, found);
        if (level) Object.assign(level.rows, related);
        return goesOn ? undefined : level;
      });
      if (!goesOn) continue;
      const below: Matcher = (ownKey, model, key) =>
        matches.map((match) => inArray(columnOf(model, key), relatedValues(branch, [branch.model, ownKey], match)));
      this.addRelations(level, below, [...above, level.loading]);
    }
  }

  #select(branch: Branch, match: SQL): Found[] {
    const { model, junction, inner, allowed, allowedLinks, order } = branch;
    const found: Found[] = [];
    const owner = junction && { [OWNER]: selectedAs(OWNER, ...ownerSide(branch)) };
    const rows = this.#db.select({ ...selectionOf(model), ...inner?.annotations, ...owner }).from(model.table);
    this.statements.push({
      query: (junction ? rows.innerJoin(junction.model.table, linkedTo(branch)) : rows)
        .where(and(match, allowed, allowedLinks))
        .orderBy(...order),
      take: (read) => {
        for (const { [OWNER]: linked, ...row } of read) found.push({ owner: junction ? linked : row[branch.key], row });
      },
    });
    return found;
  }

  /** The levels that have yet to get their relations. Those of one loading go together. */
  finish(): Level[] {
    const left = this.#steps.flatMap((step) => step() ?? []);
    return [...groupBy(left, (level) => level.loading)]
      .map(([loading, levels]) => ({ loading, rows: levels.flatMap(({ rows }) => rows) }))
      .filter(({ loading, rows }) => rows.length > 0 && loading.branches.length > 0);
  }
}

/** Runs a round, and then as many as it takes to give all rows their relations. */
function* from(db: Database, first: Round, levels: () => Level[] = () => []): Rounds {
  let round = first;
  for (let depth = 0; ; depth++) {
    if (round.statements.length > 0) yield round.statements;
    const left = [...(depth === 0 ? levels() : []), ...round.finish()];
    if (left.length === 0) return;
    if (depth > currentSettings().maxDepth)
      throw new Error(
        `The rows of ${left[0]?.loading.model.name} lead on for more than maxDepth levels, or in a circle.`,
      );
    round = new Round(db);
    for (const level of left) round.addRelations(level, byValues(level), [level.loading]);
  }
}

/** Loads the relations of rows, in place. Their annotations are read already, or by the statements in `beside`. */
export function relationRounds(db: Database, loading: Loading, rows: Dict[], beside: Statement[] = []): Rounds {
  const round = new Round(db);
  round.statements.push(...beside);
  round.addRelations({ loading, rows }, byValues({ loading, rows }), [loading]);
  return from(db, round);
}

/** Gives rows their annotations and their relations, in place. */
export function loadRounds(db: Database, loading: Loading, rows: Dict[]): Rounds {
  const { model, scope, annotations } = loading;
  if (isEmptyDict(annotations) || rows.length === 0) return relationRounds(db, loading, rows);
  ensure(
    model.primary.length > 0 && rows.every((row) => model.primary.every((key) => row[key] !== undefined)),
    `To be given its annotations, a row of ${model.name} needs its primary key.`,
  );
  const byId = groupBy(rows, (row) => identify(model, model.primary, row));
  const statements = matchAny(model, model.primary, rows).map((match) => ({
    query: db
      .select({ ...selectionOf(model, model.primary), ...annotations })
      .from(model.table)
      .where(and(match, scopeCondition(model, scope))),
    take(read: Dict[]): void {
      for (const each of read) {
        for (const row of byId.get(identify(model, model.primary, each)) ?? [])
          for (const name of Object.keys(annotations)) row[name] = each[name];
      }
    },
  }));
  return relationRounds(db, loading, rows, statements);
}

/** Reads into `rows`, loaded, the rows that meet one of the conditions. */
export function selectRounds(db: Database, loading: Loading, conditions: readonly SQL[], rows: Dict[]): Rounds {
  const { model, annotations } = loading;
  const round = new Round(db);
  for (const condition of conditions) {
    round.statements.push({
      query: db
        .select({ ...selectionOf(model), ...annotations })
        .from(model.table)
        .where(condition),
      take: (read) => {
        for (const row of read) rows.push(row);
      },
    });
  }
  if (!takesBatches(db)) return from(db, round, () => (rows.length > 0 ? [{ loading, rows }] : []));
  const below: Matcher = (ownKey, other, key) =>
    conditions.map((condition) =>
      inArray(columnOf(other, key), sql`(select ${columnOf(model, ownKey)} from ${model.table} where ${condition})`),
    );
  round.addRelations({ loading, rows }, below, [loading]);
  return from(db, round);
}
