import type { Plan } from '../../engine/plan.ts';
import type { Run } from '../../engine/run.ts';
import type { Path } from '../../errors/failure.ts';
import { RelationField } from '../../fields/choice/model-choice.ts';
import { type Dict, getOwn, isDict } from '../../objects.ts';
import { bindingOf, type Junction } from '../binding.ts';
import { fingerprintOf, toColumnValue } from '../columns/column-value.ts';
import { columnOf, type ForeignKey, type Model } from '../model.ts';
import { DELETE, RowSetField } from '../row-set.ts';

/** What saving does to one row. */
export interface Write {
  readonly plan: Plan;
  readonly model: Model;
  /** Where its data stands, below the form that is saved. */
  readonly path: Path;
  action: 'insert' | 'update' | 'delete' | 'keep';
  /** By column. */
  readonly values: Dict;
  /** The row as it was, unless it is new. */
  instance: Dict | undefined;
  readonly parent: { readonly write: Write; readonly foreignKey: ForeignKey } | undefined;
  readonly children: Write[];
  /** The keys that each many-to-many relation is set to. */
  readonly links: Map<Junction, unknown[]>;
  /** The row as it is, once it has been saved. */
  row?: Dict;
}

/** The column that a field is saved in: the one of its name or, for a field `artist` that gives a row, `artistId`. */
export function columnFor(plan: Plan, name: string): string | undefined {
  const { columns } = bindingOf(plan.definition).model;
  const field = plan.byName.get(name)?.field;
  if (field instanceof RowSetField) return undefined;
  const names = field instanceof RelationField && !field.$shape.kind ? [name, `${name}Id`, `${name}_id`] : [name];
  return names.find((key) => Object.hasOwn(columns, key));
}

function storedValue(plan: Plan, name: string, key: string, value: unknown): unknown {
  const { model } = bindingOf(plan.definition);
  const field = plan.byName.get(name)?.field;
  if (!(field instanceof RelationField && isDict(value))) return toColumnValue(value, columnOf(model, key));
  return value[
    model.foreignKeys.find((foreignKey) => foreignKey.key === key)?.targetKey ?? field.$relation.keyType.column
  ];
}

/** Adds values that the program gives by column. */
export function assignValues(write: Write, values: object | undefined): void {
  for (const [key, value] of Object.entries(values ?? {})) {
    if (value !== undefined) write.values[key] = toColumnValue(value, columnOf(write.model, key));
  }
}

/** Plans the saving of one form's cleaned data, with its relations and its inline rows. */
export function writeOf(
  plan: Plan,
  data: Dict,
  instance: Dict | undefined,
  run: Run,
  path: Path = [],
  parent?: Write['parent'],
): Write {
  const { model, junctions } = bindingOf(plan.definition);
  const action = instance ? 'update' : 'insert';
  const write: Write = { plan, model, path, action, values: {}, instance, parent, children: [], links: new Map() };
  for (const [name, value] of Object.entries(data)) {
    if (value === undefined) continue;
    const field = plan.byName.get(name)?.field;
    const junction = getOwn(junctions, name) as Junction | undefined;
    const key = columnFor(plan, name);
    if (field instanceof RowSetField) {
      const link = { write, foreignKey: field.foreignKey as ForeignKey };
      for (const child of writesOfSet(field, (value ?? []) as Dict[], run, [...path, name], link))
        write.children.push(child);
    } else if (junction) {
      write.links.set(
        junction,
        ((value ?? []) as unknown[]).map((row) => (isDict(row) ? row[junction.target.targetKey] : row)),
      );
    } else if (key) write.values[key] = storedValue(plan, name, key, value);
  }
  return write;
}

/** Plans the saving of a set's rows. `values` go to each of them. */
export function writesOfSet(
  field: RowSetField,
  rows: Dict[],
  run: Run,
  path: Path,
  parent?: Write['parent'],
  values?: object,
): Write[] {
  return rows.flatMap((data, index) => {
    const instance = field.instanceOf(data, run, parent?.write.instance);
    if (data[DELETE] && !instance) return [];
    const write = writeOf(field.rowPlan, data[DELETE] ? {} : data, instance, run, [...path, index], parent);
    // The key names the row; an empty one is left for the database to fill in.
    if (field.key && (instance || write.values[field.key] === null)) delete write.values[field.key];
    assignValues(write, values);
    if (data[DELETE]) write.action = 'delete';
    else if (instance && !changes(write, Object.keys(write.values))) write.action = 'keep';
    return write;
  });
}

/** Whether saving gives any of these columns a value that it did not have. */
export function changes({ model, values, instance }: Write, keys: readonly string[]): boolean {
  const print = (row: Dict, key: string): string => fingerprintOf(row[key], columnOf(model, key));
  return !instance || keys.some((key) => key in values && print(values, key) !== print(instance, key));
}

/** What a column will hold, or undefined if only saving can tell. */
export function knownValue(write: Write, key: string): unknown {
  const { row, values, instance, parent } = write;
  if (row) return row[key];
  if (parent?.foreignKey.key === key) return knownValue(parent.write, parent.foreignKey.targetKey);
  return key in values ? values[key] : instance?.[key];
}

/** The writes and all that lie below them, parents first. */
export function withDescendants(writes: readonly Write[]): Write[] {
  return writes.length === 0 ? [] : [...writes, ...withDescendants(writes.flatMap((write) => write.children))];
}

export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
