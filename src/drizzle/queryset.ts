import type { SQL, Table } from 'drizzle-orm';
import { cleanValue } from '../engine/clean-value.ts';
import { SchemaWriter } from '../engine/json-schema.ts';
import { contextRun } from '../engine/overrides.ts';
import { ensure } from '../errors/definition-error.ts';
import { isUnsettled } from '../errors/failure.ts';
import type { Key, QuerysetFunction } from '../fields/choice/lookup.ts';
import type { KeyType } from '../fields/choice/relation.ts';
import { keyTypes } from '../fields/choice/relation.ts';
import { makeField, specOf } from './columns/column-field.ts';
import { columnOf, type Model, modelOf } from './model.ts';
import { databaseIn } from './sql/database.ts';
import { selectMatching } from './sql/match.ts';

// biome-ignore lint/suspicious/noExplicitAny: the function may declare the type of its extras, or leave it out
export type Where = SQL | ((extras: any) => SQL | undefined | PromiseLike<SQL | undefined>);

/** A key is cleaned by its column's own field, so that the database is never asked for one of the wrong type. */
function keyTypeOf(model: Model, key: string | undefined): KeyType {
  const column = key ?? (model.primary.length === 1 ? model.primary[0] : undefined);
  ensure(column, `The table ${model.name} has no primary key of one column. Name a column with toFieldName.`);
  const spec = specOf(columnOf(model, column));
  if (!spec) return { column, schema: {}, read: (sent) => sent };
  const field = makeField(spec, { strip: false });
  const run = contextRun({});
  const read = (sent: Key): Key | undefined => {
    const cleaned = cleanValue(field, sent, run);
    return isUnsettled(cleaned) ? undefined : typeof cleaned === 'object' ? String(cleaned) : (cleaned as Key);
  };
  return { column, read, schema: field.jsonSchema(new SchemaWriter('draft-2020-12', false, '')) };
}

const wholeTables = new WeakMap<Table, unknown>();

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
  const model = modelOf(table);
  const find: QuerysetFunction<object> = async (keys, { field, extras }) => {
    const condition = typeof where === 'function' ? await where(extras) : where;
    return selectMatching(
      databaseIn(extras),
      model,
      [field],
      keys.map((key) => ({ [field]: key })),
      condition,
    );
  };
  keyTypes.set(find, (key) => keyTypeOf(model, key));
  // Lookups are gathered by their queryset, so all fields on a whole table get the same one.
  if (!where && !wholeTables.has(table)) wholeTables.set(table, find);
  return (where ? find : wholeTables.get(table)) as QuerysetFunction<T['$inferSelect']>;
}
