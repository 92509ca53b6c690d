import type { Column } from 'drizzle-orm';
import type { Field } from '../../engine/field.ts';
import { fail } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { EnumField } from '../../fields/choice/enum.ts';
import { FieldList } from '../../fields/container/list.ts';
import { BigIntegerField, DecimalField } from '../../fields/number/exact-number.ts';
import { FloatField, IntegerField } from '../../fields/number/number.ts';
import { CharField } from '../../fields/text/char.ts';
import { UUIDField } from '../../fields/text/pattern.ts';
import { DateTimeField } from '../../fields/time/date-time.ts';
import { significantDigits } from '../../formats/number.ts';
import type { Dict } from '../../objects.ts';
import { toValidator } from '../../validators/callable.ts';
import { rule } from '../../validators/rules.ts';
import { DecimalValidator, MaxValueValidator, MinValueValidator } from '../../validators/value.ts';
import { isSerial } from '../model.ts';
import {
  type ColumnType,
  isDay,
  isDecimal,
  isInstant,
  isSinglePrecision,
  isText,
  itemOf,
  typeOf,
} from './column-type.ts';
import { midnightOf, toStored } from './column-value.ts';
import {
  DayColumnField,
  InstantTextColumnField,
  IntervalColumnField,
  TimeColumnField,
  UtcTextColumnField,
  ZonedTimeColumnField,
} from './time-fields.ts';
import { BooleanColumnField, InetColumnField, JsonColumnField, PaddedColumnField } from './value-fields.ts';

export type FieldClass = new (options: never) => unknown;

/**
 * A field class, and the options that hold a value to what the column can store. `fieldClasses` gives these options to
 * another class, so a validator among them may meet a value of any type.
 */
export type FieldSpec = readonly [fieldClass: FieldClass, options: Dict];

const storable = <T>(holds: (value: T) => boolean): Dict => ({
  validators: [toValidator(rule(holds, messages.notStorable))],
});

function textSpec(type: ColumnType): FieldSpec {
  const { name, length, maxBytes: max = Number.POSITIVE_INFINITY } = type;
  const fits = toValidator((value: unknown) => {
    const text = toStored(value, type);
    if (typeof text !== 'string') return undefined;
    if (!text.isWellFormed()) return fail(messages.notStorable);
    const bytes = text.length * 3 > max ? new TextEncoder().encode(text).length : 0;
    return bytes > max ? fail(messages.tooManyBytes, { max, length: bytes }) : undefined;
  });
  // SQL's CHAR without a length holds one character.
  const maxLength = length ?? (/^(Pg|MySql)Char$/.test(name) ? 1 : undefined);
  return [name === 'MySqlBinary' ? PaddedColumnField : CharField, { maxLength, validators: [fits] }];
}

const INTEGER_BITS: Record<string, number> = {
  TinyInt: 8,
  SmallInt: 16,
  SmallSerial: 16,
  MediumInt: 24,
  Int: 32,
  Integer: 32,
  Serial: 32,
};

function integerSpec({ name, kind, holds, unsigned }: ColumnType): FieldSpec {
  const bits = BigInt((/^(SQLite|MySqlSerial)/.test(name) ? undefined : INTEGER_BITS[kind]) ?? 64);
  const [minValue, maxValue] = unsigned ? [0n, 2n ** bits - 1n] : [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
  if (holds !== 'number')
    return [BigIntegerField, { minValue, maxValue, convert: holds === 'string' ? String : undefined }];
  return [
    IntegerField,
    bits < 64 ? { minValue: Number(minValue), maxValue: Number(maxValue) } : { minValue: unsigned ? 0 : undefined },
  ];
}

function decimalSpec(type: ColumnType, minValue: number | undefined): FieldSpec {
  const { name, holds } = type;
  const sqlite = name.startsWith('SQLite');
  const precision = type.precision ?? (name.startsWith('MySql') ? 10 : undefined);
  const decimalPlaces = precision === undefined ? undefined : (type.scale ?? 0);
  if (holds === 'bigint') {
    const maxValue = sqlite
      ? 2n ** 63n - 1n
      : precision
        ? 10n ** BigInt(precision - (decimalPlaces ?? 0)) - 1n
        : undefined;
    return [BigIntegerField, { maxValue, minValue: minValue ?? (maxValue && -maxValue) }];
  }
  // SQLite keeps a NUMERIC as a double, and so does Drizzle in the mode "number".
  const fitsDouble = (value: unknown): boolean =>
    typeof value !== 'string' || (significantDigits(value).length <= 15 && value.length < 300);
  const exact = sqlite || holds === 'number' ? storable(fitsDouble) : {};
  return [
    DecimalField,
    { maxDigits: precision, decimalPlaces, minValue, ...exact, convert: holds === 'number' ? Number : undefined },
  ];
}

function floatSpec(single: boolean, { precision, scale }: ColumnType, minValue: number | undefined): FieldSpec {
  if (scale !== undefined)
    return [
      FloatField,
      { minValue, validators: [new DecimalValidator({ maxDigits: precision, decimalPlaces: scale })] },
    ];
  const inRange = (value: unknown): boolean =>
    typeof value !== 'number' || (Number.isFinite(Math.fround(value)) && (value === 0 || Math.fround(value) !== 0));
  return [FloatField, { minValue, ...(single && storable(inRange)) }];
}

function instantSpec({ name, holds, withTimezone }: ColumnType): FieldSpec {
  const textField = withTimezone ? InstantTextColumnField : UtcTextColumnField;
  const validators = name.startsWith('MySqlTimestamp')
    ? [new MinValueValidator(new Date(1000)), new MaxValueValidator(new Date(2 ** 31 * 1000 - 1000))]
    : [];
  return [holds === 'string' ? textField : DateTimeField, { validators }];
}

function arraySpec(type: ColumnType): FieldSpec | undefined {
  const item = specOfType(itemOf(type));
  if (!item) return undefined;
  const field = makeField(item, { allowEmpty: item[0] === CharField });
  return [FieldList, { field, allowEmpty: true, ...(item[0] === FieldList && storable(isRectangular)) }];
}

/** The field for a column's values, or undefined if the program has to declare one. */
export function specOf(column: Column): FieldSpec | undefined {
  return specOfType(typeOf(column));
}

export function specOfType(type: ColumnType): FieldSpec | undefined {
  const { kind, length } = type;
  const minValue = type.unsigned ? 0 : undefined;
  if (type.depth > 0) return arraySpec(type);
  if (type.enumValues?.length) return [EnumField, { enum: type.enumValues }];
  if (isText(type)) return textSpec(type);
  if (isDecimal(type)) return decimalSpec(type, minValue);
  if (/Int(eger|53|64|String)?$|Serial/.test(kind)) return integerSpec(type);
  if (/^(Real|Float|Double)/.test(kind)) return floatSpec(isSinglePrecision(type), type, minValue);
  if (type.holds === 'json') return [JsonColumnField, {}];
  if (isDay(type)) return [DayColumnField, type.typedAsInstant ? { convert: midnightOf } : {}];
  if (isInstant(type)) return instantSpec(type);
  if (kind === 'Vector')
    return [FieldList, { field: makeField(floatSpec(true, type, undefined)), minLength: length, maxLength: length }];
  const others: Record<string, FieldSpec> = {
    Boolean: [BooleanColumnField, {}],
    Time: [type.withTimezone ? ZonedTimeColumnField : TimeColumnField, {}],
    Interval: [IntervalColumnField, {}],
    UUID: [UUIDField, {}],
    Inet: [InetColumnField, {}],
    Year: [IntegerField, { minValue: 1901, maxValue: 2155 }],
  };
  return others[kind];
}

/** PostgreSQL has no ragged arrays, and no empty ones inside others. */
export function isRectangular(rows: unknown[]): boolean {
  const shapeOf = (value: unknown): string => (Array.isArray(value) ? `[${value.map(shapeOf).join(',')}]` : '.');
  return new Set(rows.map(shapeOf)).size === 1 && !shapeOf(rows).includes('[]');
}

export function makeField([fieldClass, options]: FieldSpec, more: Dict = {}): Field {
  return new fieldClass({ ...options, ...more } as never) as Field;
}

/** How a column takes an absent or an empty value. */
export function presenceOf(column: Column): Dict {
  if (!column.notNull) return { required: false, nullable: true, emptyValue: null };
  // A serial that is not the key is most often a foreign key. It is required, as its sequence would point at an arbitrary row.
  if (isSerial(column) && !column.primary) return {};
  // A default of undefined lets the field be absent, for the database to fill in, and still refuses a null.
  return column.hasDefault ? { default: () => undefined, ...(column.default === '' && { allowEmpty: true }) } : {};
}
