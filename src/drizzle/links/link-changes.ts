import type { Run } from '../../engine/cleaning/run.ts';
import { ensure } from '../../errors/definition-error.ts';
import { type Dict, groupBy, isDict, remember } from '../../objects.ts';
import { bindingOf, type Junction } from '../binding.ts';
import { type Model, modelOf } from '../model.ts';
import type { Write } from '../saving/write.ts';
import type { Database, Statement } from '../sql/database.ts';
import { identify } from '../sql/match.ts';
import { scopeValues } from '../sql/scope.ts';
import { readSpellings, type Spelling } from '../sql/spellings.ts';
import { isMissing } from './creating-field.ts';
import {
  knownLinks,
  type Linking,
  linkingOf,
  ownerId,
  readLinks,
  type StoredLink,
  type StoredLinks,
} from './stored-links.ts';

/** A row that a link needs, and that is not stored yet. */
export interface NewTarget {
  readonly model: Model;
  readonly values: Dict;
  /** The first field that has asked for it. */
  readonly askedBy: readonly [write: Write, name: string];
  readonly name: unknown;
  row?: Dict | undefined;
}

/** The writes that set one many-to-many field. */
export interface LinkGroup extends Linking {
  readonly name: string;
  readonly writes: Write[];
  stored: StoredLinks;
  /** By name: the rows that were missing at validation, and that someone has stored since. */
  readonly appeared: Map<string, Dict>;
}

/** What has to change in a junction table. Links that stay are left alone, with whatever else their rows hold. */
export interface LinkChanges {
  readonly group: LinkGroup;
  /** Each target is a key, or a row that is yet to be made. */
  readonly added: [owner: Write, target: { key: unknown } | NewTarget][];
  readonly removed: [owner: Write, link: Dict][];
}

export async function linkGroupsOf(writes: Write[], run: Run): Promise<LinkGroup[]> {
  const groups: LinkGroup[] = [];
  for (const [plan, ofPlan] of groupBy(writes, (write) => write.plan)) {
    for (const [scope, alike] of groupBy(ofPlan, (write) => write.scope)) {
      for (const name of new Set(alike.flatMap((write) => [...write.links.keys()]))) {
        const linking = await linkingOf(plan, name, run.extras, scope);
        const stored = knownLinks(run, linking.junction, scope);
        groups.push({
          ...linking,
          name,
          writes: alike.filter((write) => write.links.has(name)),
          stored,
          appeared: new Map(),
        });
      }
    }
  }
  return groups;
}

export const storedOwners = ({ writes }: LinkGroup): Dict[] =>
  writes.flatMap((write) => (write.instance ? [write.instance] : []));

/** Whether validation has read the links of all the group's rows. */
export function isRead(group: LinkGroup): boolean {
  return storedOwners(group).every((row) => group.stored.has(ownerId(group.junction, row)));
}

/** Reads a group's links anew, and looks once more for the rows that it would make. */
export function* readGroup(db: Database, group: LinkGroup, lock: boolean): Generator<Statement> {
  group.stored = new Map();
  yield* readLinks(db, group, storedOwners(group), group.stored, lock);
  const { createsBy, target } = group.junction;
  if (!createsBy) return;
  const model = modelOf(target.table);
  const missing = group.writes.flatMap(
    (write) => write.links.get(group.name)?.filter((row) => lacksKey(row, group.junction)) ?? [],
  );
  const values = (missing as Dict[]).map((row) => row[createsBy]);
  const found = new Map<string, Spelling>();
  yield* readSpellings(db, { model, key: createsBy, values, among: group.choosable, lock }, found);
  for (const [name, { row }] of found) if (row) group.appeared.set(name, row);
}

/** Whether a chosen row is one that saving may have to make. */
export function lacksKey(row: unknown, { createsBy, target }: Junction): row is Dict {
  return !!createsBy && isDict(row) && (isMissing(row) || row[target.targetKey] === undefined);
}

/** The key that a link has for a row, or for what is a key already. */
function keyOf(chosen: unknown, { target }: Junction, name: string): unknown {
  const key = isDict(chosen) ? chosen[target.targetKey] : chosen;
  ensure((key ?? null) !== null, `To be linked, each row of "${name}" needs its "${target.targetKey}".`);
  return key;
}

/** The keys of the stored rows that a field has chosen. */
export function linkedKeys(junction: Junction, name: string, chosen: readonly unknown[]): unknown[] {
  return chosen.filter((row) => !lacksKey(row, junction)).map((row) => keyOf(row, junction, name));
}

/** Works out the changes of all groups. A name that several of them ask for is made once. */
export function diffLinks(groups: readonly LinkGroup[]): LinkChanges[] {
  const made = new Map<string, NewTarget>();
  return groups.map((group) => {
    const changes: LinkChanges = { group, added: [], removed: [] };
    for (const write of group.writes) diffWrite(write, changes, made);
    return changes;
  });
}

function diffWrite(write: Write, { group, added, removed }: LinkChanges, made: Map<string, NewTarget>): void {
  const { model, target, createsBy = '' } = group.junction;
  const idOf = (key: unknown): string => identify(model, [target.key], { [target.key]: key });
  const wanted = new Map<unknown, { key: unknown } | NewTarget>();
  for (const chosen of write.links.get(group.name) ?? []) {
    const row = lacksKey(chosen, group.junction) ? group.appeared.get(String(chosen[createsBy])) : chosen;
    if (row === undefined) {
      const fresh = newTarget(write, group, chosen as Dict, made);
      wanted.set(fresh, fresh);
    } else {
      const key = keyOf(row, group.junction, group.name);
      wanted.set(idOf(key), { key });
    }
  }
  const links = (write.instance && group.stored.get(ownerId(group.junction, write.instance))) ?? [];
  // Under some collations, a link may spell a key in another way than its row does.
  const idOfLink = ({ link, target: row }: StoredLink): string => idOf(row ? row[target.targetKey] : link[target.key]);
  for (const each of links) if (each.target && !wanted.has(idOfLink(each))) removed.push([write, each.link]);
  for (const each of links) wanted.delete(idOfLink(each));
  for (const each of wanted.values()) added.push([write, each]);
}

function newTarget(write: Write, group: LinkGroup, row: Dict, made: Map<string, NewTarget>): NewTarget {
  const { target, createsBy = '' } = group.junction;
  const model = modelOf(target.table);
  const scoped = scopeValues(model, group.scope);
  const values = { ...row, ...scoped };
  const id = `${model.name} ${createsBy} ${identify(model, [createsBy, ...Object.keys(scoped)], values)}`;
  return remember(made, id, () => ({ model, values, askedBy: [write, group.name], name: row[createsBy] }));
}

/** The rows that the changes make, each once. */
export function newTargetsOf(changes: readonly LinkChanges[]): NewTarget[] {
  return [...new Set(changes.flatMap(({ added }) => added.flatMap(([, target]) => ('model' in target ? target : []))))];
}

/** Whether a write changes any links, or may, as validation has not read them. */
export function mayRelink(write: Write, run: Run): boolean {
  return [...write.links.keys()].some((name) => {
    const junction = bindingOf(write.plan.definition).junctions[name] as Junction;
    const { scope } = write;
    const stored = knownLinks(run, junction, scope);
    const group = { junction, scope, choosable: undefined, name, writes: [write], stored, appeared: new Map() };
    return !isRead(group) || diffLinks([group]).some(({ added, removed }) => added.length + removed.length > 0);
  });
}
