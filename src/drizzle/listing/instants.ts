// A value in a filter on a timestamp stands for a span. A date covers its whole day. An instant covers one millisecond, or one
// microsecond where responses show those.

import { and, type Column, or, type SQL, sql } from 'drizzle-orm';
import { Temporal } from 'temporal-polyfill';
import type { Run } from '../../engine/cleaning/run.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { Failure, type Outcome } from '../../errors/failure.ts';
import { DateField } from '../../fields/time/temporal.ts';
import { isInRange } from '../../formats/calendar.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { typeOf } from '../columns/column-type.ts';
import { asColumnType } from '../columns/driver-values.ts';
import { exactTextOf, InstantTextColumnField } from '../columns/time-fields.ts';

/** Cleans a date alone to a `PlainDate`, and all else to a `Date`. */
export class InstantFilterField extends InstantTextColumnField {
  readonly #day = new DateField();

  override $describe(context: SchemaContext): JsonSchema {
    return { anyOf: [super.$describe(context), this.#day.$describe(context)] };
  }

  override $parse(value: unknown, run: Run): Outcome<Date> {
    const mayBeDay =
      typeof value === 'string' ? !/:|\dT\d/i.test(value) : !(value instanceof Date) && !/:/.test(String(value));
    const day = mayBeDay ? this.#day.$parse(value, run) : undefined;
    return day && !(day instanceof Failure) ? (day as unknown as Date) : super.$parse(value, run);
  }
}

/** Microseconds since 1970. The end is exclusive. */
export type Span = readonly [start: bigint, end: bigint];

export function spanOf(value: unknown, column: Column, timeZone: string): Span {
  const microseconds = ({ epochNanoseconds }: { epochNanoseconds: bigint }): bigint => epochNanoseconds / 1000n;
  if (!(value instanceof Date)) {
    const day = Temporal.PlainDate.from(String(value));
    return [microseconds(day.toZonedDateTime(timeZone)), microseconds(day.add({ days: 1 }).toZonedDateTime(timeZone))];
  }
  const { holds, name } = typeOf(column);
  const hasMicroseconds = holds === 'string' && !name.startsWith('SQLite');
  const exact = hasMicroseconds ? exactTextOf(value) : undefined;
  const start = exact ? microseconds(Temporal.Instant.from(exact)) : BigInt(value.getTime()) * 1000n;
  return [start, start + (hasMicroseconds ? 1n : 1000n)];
}

/** SQLite has a number, or text in any of several spellings. */
function sqliteTime(column: Column): { value: SQL; unit: bigint } {
  const { holds, inSeconds } = typeOf(column);
  if (holds === 'date') return { value: sql`${column}`, unit: inSeconds ? 1_000_000n : 1000n };
  return { value: sql`round((julianday(${column}) - 2440587.5) * 86400000)`, unit: 1000n };
}

const roundUp = (time: bigint, unit: bigint): bigint => time / unit + (time % unit > 0n ? 1n : 0n);

/** Matches the rows whose time is before `time`, or else those from `time` on. */
export function compareTime(column: Column, isBefore: boolean, time: bigint): SQL {
  const operator = sql.raw(isBefore ? '<' : '>=');
  const { name } = typeOf(column);
  if (name.startsWith('SQLite')) {
    const { value, unit } = sqliteTime(column);
    return sql`${value} ${operator} ${sql.raw(String(roundUp(time, unit)))}`;
  }
  // A span of the first or last valid day may end outside the years that a database reads. Then all rows match, or none.
  if (!isInRange(Number(time / 1000n))) return time > 0n === isBefore ? sql`${column} is not null` : sql`1 = 0`;
  const text = Temporal.Instant.fromEpochNanoseconds(time * 1000n).toString();
  return sql`${column} ${operator} ${asColumnType(name.startsWith('Pg') ? text : text.replace('T', ' ').slice(0, -1), column)}`;
}

export function withinSpans(column: Column, spans: readonly Span[]): SQL {
  if (spans.length === 1 || !typeOf(column).name.startsWith('SQLite'))
    return or(
      ...spans.map(([start, end]) => and(compareTime(column, false, start), compareTime(column, true, end))),
    ) as SQL;
  // SQLite limits the depth of an expression.
  const { value, unit } = sqliteTime(column);
  const list = JSON.stringify(spans.map((span) => span.map((time) => Number(roundUp(time, unit)))));
  const bound = (place: number): SQL => sql.raw(`json_extract("_span"."value", '$[${place}]')`);
  return sql`exists (select 1 from json_each(${list}) as "_span" where ${value} >= ${bound(0)} and ${value} < ${bound(1)})`;
}
