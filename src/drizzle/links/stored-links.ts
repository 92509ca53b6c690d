import { and, eq, type SQL } from 'drizzle-orm';
import { sharedState } from '../../engine/cleaning/once.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import type { Plan } from '../../engine/declaring/plan.ts';
import { type Scope, scopeOf } from '../../fields/choice/scope.ts';
import { type Dict, remember } from '../../objects.ts';
import { bindingOf, type Junction } from '../binding.ts';
import { partOf, selectionAs } from '../columns/driver-values.ts';
import { conditionOf, originOf } from '../lookups/queryset.ts';
import { columnOf, modelOf } from '../model.ts';
import { type Database, databaseIn, runEach, type Statement } from '../sql/database.ts';
import { finderOf, identify, matchAny } from '../sql/match.ts';
import { scopeCondition } from '../sql/scope.ts';
import { askTogether } from '../sql/together.ts';
import { inTurn } from '../sql/turns.ts';

/** One many-to-many field of a form, within one scope. */
export interface Linking {
  readonly junction: Junction;
  readonly scope: Scope | undefined;
  /** Matches the rows that the field may choose. Links to any other rows are left alone. */
  readonly choosable: SQL | undefined;
}

/** A row of a junction table. */
export interface StoredLink {
  readonly link: Dict;
  /** The row that it leads to, if the field may choose that. */
  readonly target: Dict | null;
}

/** Links by `ownerId`. */
export type StoredLinks = Map<string, StoredLink[]>;

export async function linkingOf(plan: Plan, name: string, extras: object, scope: Scope | undefined): Promise<Linking> {
  const junction = bindingOf(plan.definition).junctions[name] as Junction;
  const model = modelOf(junction.target.table);
  const field = plan.byName.get(name)?.field;
  const origin = field && originOf(field);
  const where = origin?.model === model ? origin.where : junction.where;
  return { junction, scope, choosable: await conditionOf({ model, where }, extras, scope) };
}

/** The junction's foreign key to this row, as `{ column: value }`. */
export function ownerValues({ owner }: Junction, row: Dict): Dict {
  return { [owner.key]: row[owner.targetKey] };
}

export function ownerId(junction: Junction, row: Dict): string {
  return identify(junction.model, [junction.owner.key], ownerValues(junction, row));
}

/** Reads the links of these rows into `stored`. */
export function* readLinks(
  db: Database,
  linking: Linking,
  owners: readonly Dict[],
  stored: StoredLinks,
  lock = false,
): Generator<Statement> {
  const { junction, scope, choosable } = linking;
  const { model, owner, target } = junction;
  const targets = modelOf(target.table);
  const leadsTo = eq(columnOf(model, target.key), columnOf(targets, target.targetKey));
  const wanted = owners.map((row) => ownerValues(junction, row));
  const ownerOf = finderOf(model, [owner.key], wanted);
  const take = (rows: Dict[]): void => {
    for (const row of rows) {
      const [link, linked] = [partOf(row, 'link'), partOf(row, 'target')];
      stored.get(ownerOf(link))?.push({ link, target: linked[target.targetKey] === null ? null : linked });
    }
  };
  for (const row of owners) stored.set(ownerId(junction, row), []);
  for (const match of matchAny(model, [owner.key], wanted)) {
    const query = db
      .select({ ...selectionAs('link', model, [owner.key, target.key]), ...selectionAs('target', targets) })
      .from(model.table)
      .leftJoin(targets.table, and(leadsTo, choosable))
      .where(and(match, scopeCondition(model, scope)));
    yield { query: lock ? query.for('update') : query, take };
  }
}

/** What validation has read of one field's links, for a first try at saving. */
export function knownLinks(run: Run, junction: Junction, scope: Scope | undefined): StoredLinks {
  const byScope = sharedState(run, junction, () => new Map<Scope | undefined, StoredLinks>());
  return remember(byScope, scope, (): StoredLinks => new Map());
}

/** The rows that a stored row is linked to through a field. The rows of a set are asked for together. */
export async function linkedRows(run: Run, name: string, row: Dict): Promise<Dict[]> {
  const junction = bindingOf(run.plan.definition).junctions[name] as Junction;
  const scope = scopeOf(run);
  const known = knownLinks(run, junction, scope);
  await askTogether(run, known, row, async (owners) => {
    const db = databaseIn(run.extras);
    const linking = await linkingOf(run.plan, name, run.extras, scope);
    const stored: StoredLinks = new Map();
    await inTurn(db, () => runEach(readLinks(db, linking, owners, stored)));
    for (const [id, links] of stored) known.set(id, links);
  });
  return (known.get(ownerId(junction, row)) ?? []).flatMap(({ target }) => (target ? [target] : []));
}
