import { is, SQL } from 'drizzle-orm';
import { ensure } from '../../errors/definition-error.ts';
import type { Dict } from '../../objects.ts';
import { bindingOf, type Junction } from '../binding.ts';
import type { Model } from '../model.ts';
import type { Database, Statement } from '../sql/database.ts';
import { identify, selectMatching } from '../sql/match.ts';
import { RowWriter } from '../sql/row-writer.ts';
import { groupBy, knownValue, type Write, withDescendants } from './write.ts';

/** What has to change in one junction table. Links that stay are left alone, with whatever else their rows hold. */
export interface LinkChanges {
  readonly junction: Junction;
  readonly added: [owner: Write, target: unknown][];
  readonly removed: [owner: Write, link: Dict][];
}

export async function diffLinks(db: Database, writes: Write[]): Promise<LinkChanges[]> {
  const relations = writes.flatMap((write) =>
    write.action === 'delete'
      ? Object.values(bindingOf(write.plan.definition).junctions).map((junction) => ({
          write,
          junction,
          targets: [] as unknown[],
        }))
      : [...write.links].map(([junction, targets]) => ({ write, junction, targets })),
  );
  const all: LinkChanges[] = [];
  for (const [junction, group] of groupBy(relations, (relation) => relation.junction)) {
    const { model, owner, target } = junction;
    const ownerOf = (write: Write): Dict => ({ [owner.key]: write.instance?.[owner.targetKey] });
    const owners = group.filter(({ write }) => write.instance).map(({ write }) => ownerOf(write));
    const stored = groupBy(await selectMatching(db, model, [owner.key], owners), (link) =>
      identify(model, [owner.key], link),
    );
    const changes: LinkChanges = { junction, added: [], removed: [] };
    for (const { write, targets } of group) {
      const wanted = new Map(targets.map((key) => [identify(model, [target.key], { [target.key]: key }), key]));
      const links = (write.instance && stored.get(identify(model, [owner.key], ownerOf(write)))) ?? [];
      for (const link of links)
        if (!wanted.has(identify(model, [target.key], link))) changes.removed.push([write, link]);
      for (const link of links) wanted.delete(identify(model, [target.key], link));
      for (const key of wanted.values()) changes.added.push([write, key]);
    }
    all.push(changes);
  }
  return all;
}

/** Drizzle's own defaults are worked out beforehand, because a key made by one is needed for the rows that refer to it. */
function withRuntimeDefaults(model: Model, values: Dict): Dict {
  for (const [key, column] of Object.entries(model.columns)) {
    const make = column.defaultFn ?? (column.default === undefined ? column.onUpdateFn : undefined);
    if (make && !(key in values)) values[key] = make();
  }
  return values;
}

/** The statements of one save, in an order that keeps every constraint: deletions, then parents before their children. */
export function* statementsOf(db: Database, roots: Write[], links: LinkChanges[]): Generator<Statement> {
  const writer = new RowWriter(db);
  const serials = new Map<Write, number>();
  const keyOf = (write: Write, key: string): unknown => {
    const known = knownValue(write, key);
    return known === undefined || is(known, SQL)
      ? writer.reference(write.model, key, serials.get(write) as number)
      : known;
  };
  const taker =
    (write: Write) =>
    (row: Dict | undefined): void => {
      if (!row) throw new Error(`The row of ${write.model.name} is gone, or its key cannot be known.`);
      write.row = row;
    };
  const withAction = (writes: Write[], action: Write['action']): Map<Model, Write[]> =>
    groupBy(
      writes.filter((write) => write.action === action),
      (write) => write.model,
    );

  for (const {
    junction: { model, owner, target },
    removed,
  } of links) {
    yield* writer.delete(
      model,
      [owner.key, target.key],
      removed.map(([, link]) => link),
    );
  }
  for (const [model, writes] of withAction(withDescendants(roots).reverse(), 'delete')) {
    yield* writer.delete(
      model,
      model.primary,
      writes.map((write) => write.instance as Dict),
    );
  }
  for (let level = roots; level.length > 0; level = level.flatMap((write) => write.children)) {
    for (const [model, writes] of withAction(level, 'update')) {
      const identified =
        model.primary.length > 0 &&
        writes.every(({ instance }) => model.primary.every((key) => instance?.[key] !== undefined));
      ensure(identified, `To update ${model.name}, the instance must have its primary key.`);
      for (const [keys, group] of groupBy(writes, (write) => Object.keys(write.values).join())) {
        if (keys)
          yield* writer.update(
            model,
            group.map((write) => ({ instance: write.instance as Dict, values: write.values, take: taker(write) })),
          );
      }
    }
    for (const [model, writes] of withAction(level, 'insert')) {
      // Rows that bring their own key go first, so that those which the database numbers form one run.
      const isNumbered = (write: Write): number =>
        Number(model.primary.some((key) => knownValue(write, key) === undefined));
      const changes = writes
        .sort((a, b) => isNumbered(a) - isNumbered(b))
        .map((write, index) => {
          const { parent, values } = write;
          serials.set(write, writer.insertedInto(model) + index + 1);
          const link = parent && { [parent.foreignKey.key]: keyOf(parent.write, parent.foreignKey.targetKey) };
          return { values: { ...withRuntimeDefaults(model, values), ...link }, take: taker(write) };
        });
      yield* writer.insert(model, changes);
    }
  }
  for (const {
    junction: { model, owner, target },
    added,
  } of links) {
    const rows = added.map(([write, key]) =>
      withRuntimeDefaults(model, { [owner.key]: keyOf(write, owner.targetKey), [target.key]: key }),
    );
    yield* writer.insert(
      model,
      rows.map((values) => ({ values })),
    );
  }
}
