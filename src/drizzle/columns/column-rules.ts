import { type Column, is, SQL } from 'drizzle-orm';
import { cleanValue } from '../../engine/cleaning/clean-value.ts';
import { contextRun } from '../../engine/cleaning/overrides.ts';
import type { Field } from '../../engine/field.ts';
import { Failure, fail } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { isRowId } from '../model.ts';
import { isRectangular, makeField, specOfType } from './column-field.ts';
import { type ColumnType, holdsBytes, isDay, isDecimal, isInstant, isText, typeOf } from './column-type.ts';
import { toStored } from './column-value.ts';
import { withoutSpareZeros } from './fingerprint.ts';
import { isJson } from './value-fields.ts';

/** Holds the cleaned value of a field that the program declared to the rules of its column. */
export function checkColumnValue(value: unknown, column: Column): Failure | undefined {
  if (value === undefined || is(value, SQL)) return undefined;
  if (value === null) return column.notNull && !numbersNull(column) ? fail(messages.required) : undefined;
  const type = typeOf(column);
  if (value instanceof Blob) return checkSize(value.size, type);
  if (value instanceof Uint8Array && holdsBytes(type)) return checkSize(value.length, type);
  if (type.holds === 'custom') return undefined;
  const failure = type.depth > 0 ? checkArray(toStored(value, type), type) : checkItem(value, type);
  return failure && new Failure(failure.faults.map((fault) => ({ ...fault, path: [] })));
}

/** Whether a null makes the database assign the next number, as in SQLite and MySQL. */
function numbersNull(column: Column): boolean {
  return isRowId(column) || (column as { autoIncrement?: boolean }).autoIncrement === true;
}

function checkSize(length: number, type: ColumnType): Failure | undefined {
  const { maxBytes: max = length } = type;
  if (length > max) return fail(messages.tooManyBytes, { max, length });
  // MySQL would fill a shorter file up with zero bytes.
  return type.kind === 'Binary' && length < max ? fail(messages.notStorable) : undefined;
}

function checkArray(value: unknown, type: ColumnType): Failure | undefined {
  if (!Array.isArray(value)) return fail(messages.notList);
  if (type.depth > 1 && value.length > 0 && !isRectangular(value)) return fail(messages.notStorable);
  for (const item of value.flat(type.depth - 1)) {
    const failure = item === null ? undefined : checkItem(item, type);
    if (failure) return failure;
  }
  return undefined;
}

/** Checks a single value: that of the column or, if `arrayType` is an array, one of its items. */
function checkItem(value: unknown, arrayType: ColumnType): Failure | undefined {
  const type = arrayType.depth > 0 ? { ...arrayType, depth: 0 } : arrayType;
  const stored = toStored(value, type);
  // Only jsonb decodes the strings in JSON, so only jsonb refuses some, such as those with NUL.
  if (type.holds === 'json') return type.kind === 'Jsonb' && !isJson(stored) ? fail(messages.notStorable) : undefined;
  if (isLeftToDatabase(value, stored, type)) return undefined;
  const field = fieldFor(arrayType);
  const exact = isDecimal(type) && typeof stored === 'string' ? withoutSpareZeros(stored) : stored;
  const outcome = field && cleanValue(field, value instanceof Date && isInstant(type) ? value : exact, contextRun({}));
  if (outcome instanceof Failure) return outcome;
  // The field may accept another spelling of an enum's member, but the original value is the one that is written.
  return type.enumValues?.length && outcome !== stored ? fail(messages.notStorable) : undefined;
}

function isLeftToDatabase(value: unknown, stored: unknown, type: ColumnType): boolean {
  if (type.enumValues?.length) return false;
  if (isText(type)) return stored === '' || typeof stored !== 'string';
  // A database reads more spellings of these than a field does, such as "infinity".
  if (isDay(type) || isInstant(type) || type.kind === 'Time' || type.kind === 'Interval')
    return stored !== '' && !(value instanceof Date && isInstant(type));
  // SQLite and MySQL keep a boolean as a number, and SQLite keeps any double in a NUMERIC.
  if (typeof stored === 'boolean') return !type.name.startsWith('Pg');
  return typeof stored === 'number' && isDecimal(type) && type.holds !== 'bigint' && type.name.startsWith('SQLite');
}

const fields = new WeakMap<ColumnType, Field | undefined>();

/** The field that would be generated for the column or, if it is an array, for its items. */
function fieldFor(type: ColumnType): Field | undefined {
  if (!fields.has(type)) {
    const spec = specOfType({ ...type, depth: 0 });
    fields.set(type, spec && makeField(spec, { strip: false, strict: false }));
  }
  return fields.get(type);
}
