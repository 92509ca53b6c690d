import type { Column } from 'drizzle-orm';
import { EMPTY, type EmptyMark } from '../../engine/clean-value.ts';
import type { Field } from '../../engine/field.ts';
import type { Run } from '../../engine/run.ts';
import { fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { BooleanField } from '../../fields/choice/boolean.ts';
import { EnumField } from '../../fields/choice/enum.ts';
import { JSONField } from '../../fields/container/any.ts';
import { FieldList } from '../../fields/container/list.ts';
import { BigIntegerField, DecimalField } from '../../fields/number/exact-number.ts';
import { FloatField, IntegerField } from '../../fields/number/number.ts';
import { GenericIPAddressField } from '../../fields/text/address.ts';
import { CharField } from '../../fields/text/char.ts';
import { UUIDField } from '../../fields/text/pattern.ts';
import { DateTimeField } from '../../fields/time/date-time.ts';
import { DateField, DurationField, TimeField } from '../../fields/time/temporal.ts';
import { significantDigits } from '../../formats/number.ts';
import { type Dict, isDict } from '../../objects.ts';
import { toValidator } from '../../validators/callable.ts';
import { rule } from '../../validators/checks.ts';
import { DecimalValidator, MaxValueValidator, MinValueValidator } from '../../validators/value.ts';

export type FieldClass = new (options: never) => unknown;

/** A field class, and the options that hold a value to what the column can store. */
export type FieldSpec = readonly [fieldClass: FieldClass, options: Dict];

/** The settings that Drizzle's column classes have between them. */
interface Details {
  length?: number;
  precision?: number;
  scale?: number;
  dimensions?: number;
  textType?: string;
  baseColumn?: Column;
  config: { unsigned?: boolean };
}

/** An optional `BooleanField` would read anything unknown as null. */
class BooleanColumnField extends BooleanField {
  override $parse(value: unknown, run: Run): Outcome<boolean | EmptyMark> {
    const truth = super.$parse(value, run);
    return truth === EMPTY ? fail(messages.wrongType, { type: 'boolean' }) : truth;
  }
}

/** `[]` and `{}` are values like any other in a JSON column. */
class JsonColumnField extends JSONField {
  override $isEmpty(value: unknown): boolean {
    return (value ?? '') === '';
  }

  override jsonSchema(): Dict {
    return {};
  }
}

const storable = <T>(holds: (value: T) => boolean): Dict => ({
  validators: [toValidator(rule(holds, messages.notStorable))],
});

function isJson(value: unknown): boolean {
  if (typeof value === 'string') return value.isWellFormed() && !value.includes('\0');
  if (Array.isArray(value)) return value.every(isJson);
  if (isDict(value)) return Object.entries(value).every(isJson);
  return value === null || typeof value === 'boolean' || Number.isFinite(value);
}

const MYSQL_TEXT_BYTES: Record<string, number> = { tinytext: 255, text: 65_535, mediumtext: 16_777_215 };

function textSpec({ length, textType = '' }: Details, type: string): FieldSpec {
  const max = (/Binary/.test(type) ? length : MYSQL_TEXT_BYTES[textType]) ?? Number.POSITIVE_INFINITY;
  const fits = toValidator((text: string) => {
    if (!text.isWellFormed()) return fail(messages.notStorable);
    const bytes = text.length * 3 > max ? new TextEncoder().encode(text).length : 0;
    return bytes > max ? fail(messages.tooManyBytes, { max, length: bytes }) : undefined;
  });
  // SQL's CHAR without a length holds one character.
  return [CharField, { maxLength: length ?? (/^(Pg|MySql)Char$/.test(type) ? 1 : undefined), validators: [fits] }];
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

function integerSpec(column: Column, kind: string, unsigned: boolean): FieldSpec {
  const bits = BigInt((/^(SQLite|MySqlSerial)/.test(column.columnType) ? undefined : INTEGER_BITS[kind]) ?? 64);
  const [minValue, maxValue] = unsigned ? [0n, 2n ** bits - 1n] : [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
  if (column.dataType === 'bigint') return [BigIntegerField, { minValue, maxValue }];
  return [
    IntegerField,
    bits < 64 ? { minValue: Number(minValue), maxValue: Number(maxValue) } : { minValue: unsigned ? 0 : undefined },
  ];
}

function decimalSpec({ columnType, dataType }: Column, details: Details, minValue: number | undefined): FieldSpec {
  const sqlite = columnType.startsWith('SQLite');
  const precision = details.precision ?? (columnType.startsWith('MySql') ? 10 : undefined);
  const decimalPlaces = precision === undefined ? undefined : (details.scale ?? 0);
  if (dataType === 'bigint') {
    const maxValue = sqlite
      ? 2n ** 63n - 1n
      : precision
        ? 10n ** BigInt(precision - (decimalPlaces ?? 0)) - 1n
        : undefined;
    return [BigIntegerField, { maxValue, minValue: minValue ?? (maxValue && -maxValue) }];
  }
  // SQLite keeps a NUMERIC as a double, and so does Drizzle in the mode "number".
  const fitsDouble = (text: string): boolean => significantDigits(text).length <= 15 && text.length < 300;
  const exact = sqlite || dataType === 'number' ? storable(fitsDouble) : {};
  return [
    DecimalField,
    { maxDigits: precision, decimalPlaces, minValue, ...exact, convert: dataType === 'number' ? Number : undefined },
  ];
}

function floatSpec(single: boolean, { precision, scale }: Details, minValue: number | undefined): FieldSpec {
  if (scale !== undefined)
    return [
      FloatField,
      { minValue, validators: [new DecimalValidator({ maxDigits: precision, decimalPlaces: scale })] },
    ];
  const inRange = (value: number): boolean =>
    Number.isFinite(Math.fround(value)) && (value === 0 || Math.fround(value) !== 0);
  return [FloatField, { minValue, ...(single && storable(inRange)) }];
}

/** The field for a column's values, or undefined if the program has to declare one. */
export function specOf(column: Column): FieldSpec | undefined {
  const type = column.columnType;
  const kind = type.replace(/^(SQLite|Pg|MySql)/, '');
  const details = column as unknown as Details;
  const unsigned = details.config.unsigned === true || type === 'MySqlSerial';
  const minValue = unsigned ? 0 : undefined;
  if (details.baseColumn) {
    const item = specOf(details.baseColumn);
    return (
      item && [
        FieldList,
        {
          field: makeField(item, { allowEmpty: item[0] === CharField }),
          allowEmpty: true,
          ...(item[0] === FieldList && storable(isRectangular)),
        },
      ]
    );
  }
  if (column.enumValues?.length) return [EnumField, { enum: column.enumValues }];
  if (kind === 'Boolean') return [BooleanColumnField, {}];
  if (/^(Text|Varchar|VarChar|Char|Binary|VarBinary)$/.test(kind)) return textSpec(details, type);
  if (/^(Numeric|Decimal)/.test(kind)) return decimalSpec(column, details, minValue);
  if (/Int(eger|53|64)?$|Serial/.test(kind)) return integerSpec(column, kind, unsigned);
  if (/^(Real|Float|Double)/.test(kind))
    return floatSpec(type === 'PgReal' || type === 'MySqlFloat', details, minValue);
  if (/Json/.test(kind)) return [JsonColumnField, storable(isJson)];
  if (/^Date(String)?$/.test(kind)) return [DateField, {}];
  if (/^MySqlTimestamp/.test(type))
    return [
      DateTimeField,
      { validators: [new MinValueValidator(new Date(1000)), new MaxValueValidator(new Date(2 ** 31 * 1000 - 1000))] },
    ];
  if (/^(Timestamp|DateTime)/.test(kind)) return [DateTimeField, {}];
  if (kind === 'Vector')
    return [
      FieldList,
      {
        field: makeField(floatSpec(true, details, undefined)),
        minLength: details.dimensions,
        maxLength: details.dimensions,
      },
    ];
  const others: Record<string, FieldSpec> = {
    Time: [TimeField, {}],
    Interval: [DurationField, {}],
    UUID: [UUIDField, {}],
    Inet: [GenericIPAddressField, {}],
    Year: [IntegerField, { minValue: 1901, maxValue: 2155 }],
  };
  return others[kind];
}

/** PostgreSQL has no ragged arrays, and no empty ones inside others. */
function isRectangular(rows: unknown[]): boolean {
  const shapeOf = (value: unknown): string => (Array.isArray(value) ? `[${value.map(shapeOf).join(',')}]` : '.');
  return new Set(rows.map(shapeOf)).size === 1 && !shapeOf(rows).includes('[]');
}

export function makeField([fieldClass, options]: FieldSpec, more: Dict = {}): Field {
  return new fieldClass({ ...options, ...more } as never) as Field;
}

/** How a column takes an absent or an empty value. */
export function presenceOf(column: Column): Dict {
  if (!column.notNull) return { required: false, nullable: true, emptyValue: null };
  // A default of undefined lets the field be absent, for the database to fill in, and still refuses a null.
  return column.hasDefault ? { default: () => undefined, ...(column.default === '' && { allowEmpty: true }) } : {};
}
