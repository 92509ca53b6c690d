import { and, type SQL, sql, type Table } from 'drizzle-orm';
import { cleanValue } from '../engine/clean-value.ts';
import type { Field } from '../engine/field.ts';
import { requestSchemaOf } from '../engine/json-schema.ts';
import { contextRun } from '../engine/overrides.ts';
import { writerOf } from '../engine/writing/field-writer.ts';
import { ensure } from '../errors/definition-error.ts';
import { isUnsettled } from '../errors/failure.ts';
import type { Key, QuerysetFunction } from '../fields/choice/lookup.ts';
import type { KeyType } from '../fields/choice/relation.ts';
import { isSameKind, tableSources } from '../fields/choice/relation.ts';
import type { Scope } from '../fields/choice/scope.ts';
import { remember } from '../objects.ts';
import { makeField, specOf } from './columns/column-field.ts';
import { columnOf, type Model, modelOf } from './model.ts';
import { scopeCondition } from './scope.ts';
import { databaseIn } from './sql/database.ts';
import { selectMatching } from './sql/match.ts';

// biome-ignore lint/suspicious/noExplicitAny: the function may declare the type of its extras, or leave it out
export type Where = SQL | ((extras: any) => SQL | undefined | PromiseLike<SQL | undefined>);

/** A key is cleaned by its column's own field, so that the database is never asked for one of the wrong type. */
export function keyTypeOf(model: Model, key: string | undefined): KeyType {
  const column = key ?? (model.primary.length === 1 ? model.primary[0] : undefined);
  ensure(column, `The table ${model.name} has no primary key of one column. Name a column with toFieldName.`);
  const spec = specOf(columnOf(model, column));
  if (!spec) return { column, schema: {}, read: (sent) => sent, holds: () => undefined };
  const field = makeField(spec, { strip: false });
  const run = contextRun({});
  const read = (sent: Key): Key | undefined => {
    const cleaned = cleanValue(field, sent, run);
    return isUnsettled(cleaned) ? undefined : typeof cleaned === 'object' ? String(cleaned) : (cleaned as Key);
  };
  return {
    column,
    read,
    holds: (value) => isSameKind(read(value), value),
    writer: writerOf(field),
    schema: requestSchemaOf(field),
  };
}

/** What a queryset of ours was made from. */
export interface Origin {
  readonly model: Model;
  readonly where: Where | undefined;
}

const origins = new WeakMap<object, Origin>();
const wholeTables = new WeakMap<Table, QuerysetFunction<object>>();

/** The origin of a field's queryset, if that is one of ours. */
export function originOf(field: Pick<Field, 'options'>): Origin | undefined {
  return origins.get((field.options as { queryset: object }).queryset);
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

function finderOf(origin: Origin, scope?: Scope): QuerysetFunction<object> {
  return async (keys, { field, extras }) => {
    const wanted = keys.map((key) => ({ [field]: key }));
    return selectMatching(databaseIn(extras), origin.model, [field], wanted, await conditionOf(origin, extras, scope));
  };
}

function register(origin: Origin): QuerysetFunction<object> {
  const find = finderOf(origin);
  origins.set(find, origin);
  const { primary } = origin.model;
  tableSources.set(find, {
    idColumn: primary.length === 1 ? primary[0] : undefined,
    keyType: (key) => keyTypeOf(origin.model, key),
    within: (scope) => finderOf(origin, scope),
  });
  return find;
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
  const { where } = options;
  const origin = { model: modelOf(table), where };
  // Lookups are gathered by their queryset, so all fields on a whole table get the same one.
  const find = where ? register(origin) : remember(wholeTables, table, () => register(origin));
  return find as QuerysetFunction<T['$inferSelect']>;
}
