import type { Run } from '../../engine/cleaning/run.ts';
import type { Plan } from '../../engine/declaring/plan.ts';
import type { Field } from '../../engine/field.ts';
import type { Message } from '../../errors/catalogue.ts';
import { BODY, type Fault, type Path } from '../../errors/failure.ts';
import { relationOf } from '../../fields/choice/relation.ts';
import { type Scope, scopeOf } from '../../fields/choice/scope.ts';
import { filesIn } from '../../fields/file/stored.ts';
import { type Dict, isDict } from '../../objects.ts';
import { type Binding, bindingOf, columnFor, DELETE, entryFor, type RowSet, relatedIn, setOf } from '../binding.ts';
import { toColumnValue } from '../columns/column-value.ts';
import { asFileColumn, fileColumnsOf } from '../columns/file-columns.ts';
import { fingerprintOf } from '../columns/fingerprint.ts';
import { type ForeignKey, foreignKeyAt } from '../foreign-keys.ts';
import { columnOf, followsUpdates, type Model } from '../model.ts';
import { scopeValues } from '../sql/scope.ts';
import { isEcho } from './disabled.ts';
import { runOfRow, withUnsentKeys } from './unsent-keys.ts';

/** What saving does to one row. */
export interface Write {
  readonly plan: Plan;
  readonly model: Model;
  /** Where its data stands, below the form that is saved. */
  readonly path: Path;
  readonly scope: Scope | undefined;
  action: 'insert' | 'update' | 'delete' | 'keep';
  /** By column. */
  values: Dict;
  /** The row as it was, unless it is new. */
  instance: Dict | undefined;
  /** The row as saving has last read it. Another request may have changed it since `instance` was read. */
  stored?: Dict | undefined;
  /** Whether the program has written the row itself, and only its relations are left to save. */
  isStoredByProgram?: true;
  /** The set that it is a row of. */
  readonly set: RowSet | undefined;
  readonly parent: { readonly write: Write; readonly foreignKey: ForeignKey } | undefined;
  readonly children: Write[];
  /** What each many-to-many field is set to, by its name: rows, or their keys. */
  readonly links: Map<string, unknown[]>;
  /** The row as it is, once it has been saved. */
  row?: Dict | undefined;
}

/** Where a write stands. */
export type Place = Pick<Write, 'path' | 'instance' | 'set' | 'parent'>;

/** What a field's cleaned value is in its column. */
function storedValue(binding: Binding, key: string, field: Field | undefined, value: unknown): unknown {
  const relation = relationOf(field);
  const column = columnOf(binding.model, key);
  if (!relation || !isDict(value)) return toColumnValue(asFileColumn(value, field, column), column);
  return value[foreignKeyAt(binding, key)?.targetKey ?? relation.keyType.column];
}

/** Adds values that the program gives by column. The scope has the last word. */
export function assignValues(write: Write, values: object | undefined): void {
  const scoped = scopeValues(write.model, write.scope);
  for (const [key, value] of Object.entries(values ?? {})) {
    if (value !== undefined) write.values[key] = toColumnValue(value, columnOf(write.model, key));
  }
  for (const [key, value] of Object.entries(scoped)) {
    // A stored row has the scope's values already, or it is not written at all.
    if (write.instance) delete write.values[key];
    else write.values[key] = value;
  }
}

/** Plans the saving of one form's cleaned data, with its relations and its inline rows. */
export function writeOf(run: Run, data: Dict, place: Place, values?: object): Write {
  const { plan } = run;
  const binding = bindingOf(plan.definition);
  const { model, junctions, impliedKeys } = binding;
  const action = place.instance ? 'update' : 'insert';
  const write: Write = {
    ...place,
    plan,
    model,
    scope: scopeOf(run),
    action,
    values: {},
    children: [],
    links: new Map(),
  };
  for (const [name, value] of Object.entries(data)) {
    const entry = plan.byName.get(name);
    const field = entry?.field;
    if (value === undefined || (place.instance && impliedKeys.has(field))) continue;
    if (place.instance && entry && isEcho(entry, value, place.instance, runOfRow(data))) continue;
    const set = setOf(field);
    const key = columnFor(model, name, field);
    // A response has null for a row that the form may not see. Sent back, that must not cut the link to it.
    const { instance } = place;
    if (
      value === null &&
      key &&
      instance?.[key] &&
      relationOf(field) &&
      (key === name ? relatedIn(instance, key) : instance[name]) === null
    )
      continue;
    if (set) {
      const parent = { write, foreignKey: set.foreignKey as ForeignKey };
      for (const child of writesOfSet(set, (value ?? []) as Dict[], run, [...place.path, name], parent))
        write.children.push(child);
    } else if (Object.hasOwn(junctions, name)) write.links.set(name, (value ?? []) as unknown[]);
    else if (key)
      write.values[key] = storedValue(binding, key, field, withUnsentKeys(data, name, field, place.instance?.[key]));
  }
  // In a set the key names the row, and an empty one is left for the database to fill in.
  const rowKey = place.set?.key;
  if (rowKey && (place.instance || write.values[rowKey] === null)) delete write.values[rowKey];
  if (place.instance) dropUnchanged(write);
  assignValues(write, values);
  // The parent decides where its rows belong, whatever a hook says.
  if (place.parent) delete write.values[place.parent.foreignKey.key];
  return write;
}

/**
 * Drops two kinds of unchanged values: that of a column such as `updatedAt`, so that it still updates itself, and a file
 * that is sent back, because another request may have replaced it since.
 */
function dropUnchanged(write: Write): void {
  const { plan, model, values } = write;
  const withFiles = fileColumnsOf(plan).flatMap(([key, field]) => (filesIn(field, values[key]).length > 0 ? key : []));
  for (const key of Object.keys(values))
    if ((followsUpdates(columnOf(model, key)) || withFiles.includes(key)) && !changes(write, [key])) delete values[key];
}

/** Plans the saving of a set's rows. `values` go to each of them. */
export function writesOfSet(
  set: RowSet,
  rows: Dict[],
  run: Run,
  path: Path,
  parent?: Write['parent'],
  values?: object,
): Write[] {
  const rowRun = run.emptyChild(set.rowPlan);
  return rows.flatMap((data, index) => {
    const instance = set.instanceOf(data, run, parent?.write.instance);
    if (data[DELETE] && !instance) return [];
    const write = writeOf(rowRun, data[DELETE] ? {} : data, { path: [...path, index], instance, set, parent }, values);
    if (data[DELETE]) write.action = 'delete';
    else if (instance && !changes(write, Object.keys(write.values))) write.action = 'keep';
    return write;
  });
}

/** Whether saving gives any of these columns a value that it did not have. */
export function changes(write: Write, keys: readonly string[]): boolean {
  const { model, values, stored: instance = write.instance } = write;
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

/** An error at the field of a column or, with no column or several, at the row as a whole. */
export function faultAt(write: Write, keys: readonly string[], message: Message, params?: Dict): Fault {
  const entry = keys.length === 1 ? entryFor(write.plan, keys[0] as string) : undefined;
  return faultAtField(write, entry?.name, message, params);
}

/** An error at a field of a row's form, or at the form as a whole, in the program's words if it has any. */
export function faultAtField(write: Write, name: string | undefined, message: Message, params?: Dict): Fault {
  const field = write.plan.byName.get(name)?.field;
  const own = field ? field.options.errorMessages : bindingOf(write.plan.definition).formMessages;
  return { code: message[0], message: own?.[message[0]] ?? message, path: [...write.path, name ?? BODY], params };
}
