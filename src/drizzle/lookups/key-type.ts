import type { Column } from 'drizzle-orm';
import { cleanValue } from '../../engine/cleaning/clean-value.ts';
import { contextRun } from '../../engine/cleaning/overrides.ts';
import type { Field } from '../../engine/field.ts';
import { writerOf } from '../../engine/writing/field-writer.ts';
import { requestSchemaOf } from '../../engine/writing/json-schema.ts';
import { ensure } from '../../errors/definition-error.ts';
import { isUnsettled } from '../../errors/failure.ts';
import type { Key } from '../../fields/choice/lookup.ts';
import { isKey, isSameKind, type KeyType } from '../../fields/choice/relation.ts';
import { isTemporal } from '../../fields/time/moment.ts';
import { isObject, remember } from '../../objects.ts';
import { chosenFor, type FieldFor } from '../columns/chosen-field.ts';
import { makeField, specOf, specOfType } from '../columns/column-field.ts';
import { typeOf } from '../columns/column-type.ts';
import { toColumnValue } from '../columns/column-value.ts';
import { columnOf, type Model } from '../model.ts';

export interface ColumnKeyType extends KeyType {
  /** What the column holds for a key that `read` has given. That may be no text or number, as with a timestamp. */
  toStored(key: Key): unknown;
}

/** The field that reads a column's value from a key, or undefined if nothing is known of its values. */
function fieldOfKeys(model: Model, key: string, fieldFor?: FieldFor): Field | undefined {
  const column = columnOf(model, key);
  const spec = specOf(column);
  return spec ? makeField(spec, { strip: false }) : chosenFor(column, fieldFor);
}

/** Without a field, a custom type is held to what its own `toDriver` makes of a key. */
function fitsDriver(key: Key, column: Column): boolean {
  const { underlying } = typeOf(column);
  const spec = underlying && specOfType(underlying);
  try {
    const stored = column.mapToDriverValue(key);
    if (!spec || isObject(stored)) return stored !== undefined;
    return !isUnsettled(cleanValue(makeField(spec, { strip: false }), stored, contextRun({})));
  } catch {
    return false;
  }
}

/** A key is cleaned by its column's own field, so that the database is never asked for one of the wrong type. */
export function keyTypeOf(model: Model, key: string | undefined, fieldFor?: FieldFor): ColumnKeyType {
  const column = key ?? (model.primary.length === 1 ? model.primary[0] : undefined);
  ensure(column, `The table ${model.name} has no primary key of one column. Name a column with toFieldName.`);
  const field = fieldOfKeys(model, column, fieldFor);
  if (!field) {
    const read = (sent: Key): Key | undefined => (fitsDriver(sent, columnOf(model, column)) ? sent : undefined);
    return { column, schema: {}, read, holds: () => undefined, toStored: (sent) => sent };
  }
  const run = contextRun({});
  const isOwn = specOf(columnOf(model, column)) !== undefined;
  const read = (sent: Key): Key | undefined => {
    const cleaned = cleanValue(field, sent, run);
    if (isUnsettled(cleaned) || cleaned === null) return undefined;
    if (isKey(cleaned) && isOwn) return cleaned;
    // The key is cleaned again in `toStored`, and the program's field may refuse its own result. So it stays as it was sent.
    return isTemporal(cleaned, 'PlainDate') || typeof cleaned === 'boolean' ? String(cleaned) : sent;
  };
  return {
    column,
    read,
    holds: (value) => isSameKind(read(value), value),
    writer: writerOf(field),
    schema: requestSchemaOf(field),
    toStored(sent) {
      const cleaned = cleanValue(field, sent, run);
      return isUnsettled(cleaned) ? sent : toColumnValue(cleaned, columnOf(model, column));
    },
  };
}

const fieldsByColumn = new WeakMap<Column, Field | undefined>();

/** What a column holds for a value from a path or from the program, or undefined if it can hold no such value. */
export function storedKeyOf(model: Model, key: string, fieldFor: FieldFor | undefined, value: unknown): unknown {
  const column = columnOf(model, key);
  const spec = specOf(column);
  const field = spec ? remember(fieldsByColumn, column, () => fieldOfKeys(model, key)) : chosenFor(column, fieldFor);
  if (value === undefined || value === null) return undefined;
  // An object is the program's own value of a custom type, which a field could not read.
  if (!field || (!spec && isObject(value))) return fitsDriver(value as Key, column) ? value : undefined;
  const cleaned = cleanValue(field, value, contextRun({}).with({ textual: typeof value === 'string' }));
  return isUnsettled(cleaned) ? undefined : (toColumnValue(cleaned, column) ?? undefined);
}
