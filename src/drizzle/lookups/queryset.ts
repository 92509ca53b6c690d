import { and, type SQL, sql, type Table } from 'drizzle-orm';
import type { Run } from '../../engine/cleaning/run.ts';
import type { Field } from '../../engine/field.ts';
import { type Key, otherKeys, type QuerysetFunction } from '../../fields/choice/lookup.ts';
import { tableSources } from '../../fields/choice/relation.ts';
import type { Scope } from '../../fields/choice/scope.ts';
import { type Dict, remember } from '../../objects.ts';
import type { FieldFor } from '../columns/chosen-field.ts';
import { type Model, modelOf } from '../model.ts';
import { databaseIn } from '../sql/database.ts';
import { scopeCondition } from '../sql/scope.ts';
import { askAhead } from './ahead.ts';
import { findRows } from './find-rows.ts';
import { FoundRows } from './found-rows.ts';
import { type ColumnKeyType, keyTypeOf } from './key-type.ts';

// biome-ignore lint/suspicious/noExplicitAny: the function may declare the type of its extras, or leave it out
export type Where = SQL | ((extras: any) => SQL | undefined | PromiseLike<SQL | undefined>);

/** What a queryset of ours was made from. */
export interface Origin {
  readonly model: Model;
  readonly where: Where | undefined;
  /** Reads the keys of a custom type. */
  readonly fieldFor?: FieldFor | undefined;
}

const origins = new WeakMap<object, Origin>();
const wholeTables = new WeakMap<Table, QuerysetFunction<object>>();

/** The origin of a field's queryset, if that is one of ours. */
export function originOf(field: Pick<Field, 'options'>): Origin | undefined {
  return origins.get((field.options as { queryset: object }).queryset);
}

/** Whether a field's queryset is one of ours that calls no function of the program's. */
export function isPlainQueryset(field: Pick<Field, 'options'>): boolean {
  const origin = originOf(field);
  return !!origin && typeof origin.where !== 'function';
}

/** Matches the rows that the program's `where` and the scope allow. */
export async function conditionOf(
  { model, where }: Origin,
  extras: object,
  scope: Scope | undefined,
): Promise<SQL | undefined> {
  const own = typeof where === 'function' ? await where(extras) : where;
  // The parentheses keep an OR in the program's own SQL from widening the search.
  return and(own && sql`(${own})`, scopeCondition(model, scope));
}

function register(origin: Origin): QuerysetFunction<object> {
  const { model, fieldFor } = origin;
  const keyTypes = new Map<string | undefined, ColumnKeyType>();
  const keyType = (key: string | undefined): ColumnKeyType =>
    remember(keyTypes, key, () => keyTypeOf(model, key, fieldFor));
  const finder =
    (scope?: Scope, run?: Run): QuerysetFunction<object> =>
    async (keys: Key[], { field, extras }) => {
      if (run) askAhead(run, origin);
      const wanted = keys.map((key) => ({ [field]: keyType(field).toStored(key) }));
      const rows = await findRows(databaseIn(extras), model, [field], wanted, await conditionOf(origin, extras, scope));
      for (const [index, row] of rows.entries()) {
        const key = keys[index] as Key;
        if (row && String(row[field]) !== String(key)) remember(otherKeys, row, () => []).push(key);
      }
      const distinct = [...new Set(rows)].filter((row): row is Dict => row !== undefined);
      if (run) FoundRows.of(run, model, scope).add(distinct, [field]);
      return distinct;
    };
  const find = finder();
  origins.set(find, origin);
  tableSources.set(find, {
    idColumn: model.primary.length === 1 ? model.primary[0] : undefined,
    keyType,
    within: finder,
  });
  return find;
}

/** Lookups are gathered by their queryset, so all fields on a whole table get the same one. */
export function querysetOf(origin: Origin): QuerysetFunction<object> {
  const { model, where, fieldFor } = origin;
  return where || fieldFor ? register(origin) : remember(wholeTables, model.table, () => register(origin));
}

/**
 * The rows of a table, for a choice field or a form set. The database comes from `extras.db`.
 *
 * @example
 * new ModelChoiceField({ queryset: queryset(artists, { where: ({ user }) => eq(artists.ownerId, user.id) }) })
 */
export function queryset<T extends Table>(
  table: T,
  options: { readonly where?: Where } = {},
): QuerysetFunction<T['$inferSelect']> {
  return querysetOf({ model: modelOf(table), where: options.where }) as QuerysetFunction<T['$inferSelect']>;
}
