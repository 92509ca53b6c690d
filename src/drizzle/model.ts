import { type Column, getTableColumns, getTableName, is, type Table } from 'drizzle-orm';
import { MySqlTable, getTableConfig as mysqlConfig } from 'drizzle-orm/mysql-core';
import { PgTable, getTableConfig as pgConfig } from 'drizzle-orm/pg-core';
import { SQLiteTable, getTableConfig as sqliteConfig } from 'drizzle-orm/sqlite-core';
import { ensure } from '../errors/definition-error.ts';

export type Dialect = 'sqlite' | 'pg' | 'mysql';

export interface Reference {
  readonly keys: readonly string[];
  readonly table: Table;
  readonly targetKeys: readonly string[];
  /** Whether the table declares it, so that the database holds rows to it. */
  readonly isDeclared: boolean;
}

/** What a table's definition says. Columns go by their keys in that definition, not by their names in SQL. */
export interface Model {
  readonly table: Table;
  readonly name: string;
  readonly dialect: Dialect;
  readonly columns: Readonly<Record<string, Column>>;
  readonly primary: readonly string[];
  /** The unique keys, including the primary key. A partial index, or one on an expression, is left to the database. */
  readonly uniques: readonly (readonly string[])[];
  /** The foreign keys that the table declares. A form may know of more. */
  readonly references: readonly Reference[];
}

type Named = { readonly name?: string };

/** What the three dialects' table configurations have in common. */
interface TableConfig {
  primaryKeys: { columns: Named[] }[];
  uniqueConstraints: { columns: Named[] }[];
  indexes: { config: { unique?: boolean; where?: unknown; columns: Named[] } }[];
  foreignKeys: { reference(): { columns: Named[]; foreignTable: Table; foreignColumns: Named[] } }[];
}

function configOf(table: unknown): [Dialect, TableConfig] {
  if (is(table, SQLiteTable)) return ['sqlite', sqliteConfig(table) as TableConfig];
  if (is(table, PgTable)) return ['pg', pgConfig(table) as TableConfig];
  ensure(is(table, MySqlTable), 'Expected a Drizzle table of SQLite, PostgreSQL or MySQL.');
  return ['mysql', mysqlConfig(table) as TableConfig];
}

function keysOf(table: Table, columns: Named[]): string[] {
  const all = Object.entries(getTableColumns(table));
  return columns.map(({ name }) => all.find(([, column]) => column.name === name)?.[0] ?? '');
}

const models = new WeakMap<Table, Model>();

export function modelOf(table: Table): Model {
  const model = models.get(table) ?? readModel(table);
  models.set(table, model);
  return model;
}

function readModel(table: Table): Model {
  const [dialect, config] = configOf(table);
  const columns = getTableColumns(table);
  const where = (flag: 'primary' | 'isUnique'): string[] => Object.keys(columns).filter((key) => columns[key]?.[flag]);
  const primary = config.primaryKeys[0] ? keysOf(table, config.primaryKeys[0].columns) : where('primary');
  const indexes = config.indexes.map((index) => index.config).filter((index) => index.unique && !index.where);
  const declared = [...config.uniqueConstraints, ...indexes].map((constraint) => keysOf(table, constraint.columns));
  const uniques = [primary, ...where('isUnique').map((key) => [key]), ...declared].filter(
    (keys) => keys.length > 0 && !keys.includes(''),
  );
  const references = config.foreignKeys.map((foreignKey) => {
    const { columns: own, foreignTable, foreignColumns } = foreignKey.reference();
    const targetKeys = keysOf(foreignTable, foreignColumns);
    return { keys: keysOf(table, own), table: foreignTable, targetKeys, isDeclared: true };
  });
  const distinct = new Map(uniques.map((keys) => [String([...keys].sort()), keys]));
  return {
    table,
    name: getTableName(table),
    dialect,
    columns,
    primary,
    uniques: [...distinct.values()],
    references,
  };
}

export function columnOf(model: Model, key: string): Column {
  ensure(Object.hasOwn(model.columns, key), `The table ${model.name} has no column "${key}".`);
  return model.columns[key] as Column;
}

export function isSerial(column: Column): boolean {
  return /Serial/.test(column.columnType);
}

/** Whether the database refuses any value for this column. */
export function isGenerated(column: Column): boolean {
  return !!column.generated || column.generatedIdentity?.type === 'always';
}

/** Whether the database gives this column its value. Unless it `isGenerated`, it also takes one. */
export function isAutomatic(column: Column): boolean {
  const { autoIncrement } = column as { autoIncrement?: boolean };
  return !!(autoIncrement || column.generated || column.generatedIdentity) || isSerial(column);
}

/** SQLite numbers an INTEGER PRIMARY KEY by itself, though it also takes a value. */
export function isRowId(column: Column): boolean {
  return column.columnType === 'SQLiteInteger' && column.primary;
}

/** The column that is SQLite's rowid. Unlike `isRowId`, this knows a key that is declared for the table, or a custom type. */
export function rowIdOf(model: Model): string | undefined {
  const [key, ...more] = model.dialect === 'sqlite' ? model.primary : [];
  return key && more.length === 0 && /^integer$/i.test(columnOf(model, key).getSQLType()) ? key : undefined;
}

/** Whether the column gets a new value at each update, from `$onUpdate` or MySQL's `onUpdateNow`. */
export function followsUpdates(column: Column): boolean {
  return !!(column.onUpdateFn || (column as { hasOnUpdateNow?: boolean }).hasOnUpdateNow);
}
