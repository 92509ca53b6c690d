import { type Column, is, SQL, sql } from 'drizzle-orm';

// D1 binds at most 100 parameters to a statement, and its free plan allows 50 statements a request. So on SQLite many
// rows travel as one JSON parameter, which `json_each` turns back into rows.

/** A value that SQL works out from numbers. Values with the same `formula` share one expression. */
export class Computed {
  readonly formula: unknown;
  readonly numbers: readonly number[];
  readonly toSql: (...numbers: SQL[]) => SQL;

  constructor(formula: unknown, numbers: readonly number[], toSql: Computed['toSql']) {
    this.formula = formula;
    this.numbers = numbers;
    this.toSql = toSql;
  }

  inline(): SQL {
    return this.toSql(...this.numbers.map((number) => sql.raw(String(number))));
  }
}

export interface JsonRows {
  /** For a FROM clause. */
  readonly source: SQL;
  /** The expression for each column. It is built when it is asked for, as a `Computed` may depend on earlier statements. */
  cells(): SQL[];
  readonly count: number;
}

/** D1 takes a string of up to 2 MB, and a character may need three bytes. */
const LONGEST_JSON = 600_000;
const MOST_FORMULAS = 4;

const ratio = (whole: SQL, first: SQL, second: SQL): SQL =>
  sql`(cast(${whole} as real) / (1 << ${first}) / (1 << ${second}))`;

/** SQLite may read decimal text one bit off, so a fraction goes as a whole number over powers of two. */
function asRatio(value: number): Computed | undefined {
  let shift = 0;
  while (shift <= 120 && !Number.isInteger(value * 2 ** shift)) shift++;
  if (!Number.isSafeInteger(value * 2 ** shift) || shift > 120) return undefined;
  return new Computed(ratio, [value * 2 ** shift, shift >> 1, shift - (shift >> 1)], ratio);
}

/** Undefined for what JSON cannot carry, such as a blob. */
function toCell(value: unknown, column: Column): Computed | string | number | null | undefined {
  if (value instanceof Computed) return value;
  if (is(value, SQL)) return new Computed(value, [], () => sql`(${value})`);
  const stored = value === null ? null : column.mapToDriverValue(value);
  if (typeof stored === 'number') return Number.isSafeInteger(stored) ? stored : asRatio(stored);
  return stored === null || (typeof stored === 'string' && !stored.includes('\0')) ? stored : undefined;
}

/** Packs rows into as few parameters as their size allows, or gives undefined if some value cannot be packed. */
export function packRows(columns: readonly Column[], rows: readonly (readonly unknown[])[]): JsonRows[] | undefined {
  const formulas = columns.map((): Computed[] => []);
  const groups: string[][] = [];
  let size = Number.POSITIVE_INFINITY;
  for (const row of rows) {
    const packed = [];
    for (const [index, column] of columns.entries()) {
      const cell = toCell(row[index], column);
      const known = formulas[index] as Computed[];
      if (cell instanceof Computed && !known.some((other) => other.formula === cell.formula)) known.push(cell);
      if (cell === undefined || known.length > MOST_FORMULAS) return undefined;
      packed.push(
        cell instanceof Computed ? [known.findIndex((other) => other.formula === cell.formula), ...cell.numbers] : cell,
      );
    }
    const text = JSON.stringify(packed);
    // Escapes could take a row that fits in the database past the limit on a parameter.
    if (text.length > LONGEST_JSON) return undefined;
    if (size + text.length > LONGEST_JSON) {
      groups.push([]);
      size = 0;
    }
    groups.at(-1)?.push(text);
    size += text.length + 1;
  }
  const read = (path: string): SQL => sql.raw(`json_extract("_each"."value", '$${path}')`);
  const cells = (): SQL[] =>
    formulas.map((known, index) => {
      const cases = known.map(
        ({ toSql, numbers }, place) =>
          sql`when ${sql.raw(String(place))} then ${toSql(...numbers.map((_, at) => read(`[${index}][${at + 1}]`)))}`,
      );
      return known.length === 0
        ? read(`[${index}]`)
        : sql`case ${read(`[${index}][0]`)} ${sql.join(cases, sql` `)} else ${read(`[${index}]`)} end`;
    });
  return groups.map((group) => ({
    source: sql`json_each(${`[${group.join()}]`}) as "_each"`,
    cells,
    count: group.length,
  }));
}
