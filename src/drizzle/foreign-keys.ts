import { Column, getTableName, is, type Table } from 'drizzle-orm';
import { ensure } from '../errors/definition-error.ts';
import { columnOf, type Model, modelOf, type Reference } from './model.ts';

export interface ForeignKey {
  readonly key: string;
  readonly table: Table;
  readonly targetKey: string;
}

/** Foreign keys that a table does not declare: for each of its columns, the one that it refers to. */
export type References<Name extends string = string> = { readonly [_ in Name]?: Column };

/** A table with its foreign keys: those that it declares, and those that a form adds. */
export interface Referring {
  readonly model: Model;
  /** All foreign keys, including those of several columns. */
  readonly references: readonly Reference[];
  /** The foreign keys of a single column. */
  readonly foreignKeys: readonly ForeignKey[];
}

export function referringOf(model: Model, given: References = {}): Referring {
  const added = Object.entries(given).map(([key, target]) => referenceTo(model, key, target));
  const declared = model.references.filter(({ keys }) => keys.length > 1 || !Object.hasOwn(given, keys[0] as string));
  const references = [...declared, ...added];
  const foreignKeys = references.flatMap(({ keys: [key = '', ...more], table, targetKeys: [targetKey = ''] }) =>
    more.length === 0 ? { key, table, targetKey } : [],
  );
  return { model, references, foreignKeys };
}

function referenceTo(model: Model, key: string, target: unknown): Reference {
  columnOf(model, key);
  ensure(is(target, Column), `references.${key} must be a column, such as users.id.`);
  const { table } = target as unknown as { table: Table };
  const [targetKey = ''] = Object.entries(modelOf(table).columns).find(([, { name }]) => name === target.name) ?? [];
  return { keys: [key], table, targetKeys: [targetKey], isDeclared: false };
}

export function foreignKeyAt({ foreignKeys }: Referring, key: string): ForeignKey | undefined {
  return foreignKeys.find((foreignKey) => foreignKey.key === key);
}

/** The one foreign key to `table`, other than `except`. `fkName` chooses among several. */
export function foreignKeyTo(from: Referring, table: Table, fkName?: string, except?: string): ForeignKey {
  const found = from.foreignKeys.filter(
    (fk) => fk.table === table && fk.key !== except && fk.key === (fkName ?? fk.key),
  );
  const route = `from ${from.model.name} to ${getTableName(table)}`;
  ensure(
    found.length > 0,
    `There is no foreign key ${fkName ? `"${fkName}" ` : ''}${route}. Name one that the table does not declare in references.`,
  );
  ensure(found.length === 1, `There are several foreign keys ${route}. Name one with fkName.`);
  return found[0] as ForeignKey;
}
