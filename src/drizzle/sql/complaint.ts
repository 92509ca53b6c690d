// What a driver's error says about the data. Each driver has its own members for that, and SQLite has only a message.
import { bigintAsText, type Dict, isObject } from '../../objects.ts';

/** A database's refusal of a statement. */
export interface Complaint {
  /** A `conflict` is with another transaction, and a `rule` is a foreign key, a check, a policy or a trigger. */
  readonly kind: 'unique' | 'exclusion' | 'rule' | 'null' | 'size' | 'conflict';
  /** The name of the constraint or index. */
  readonly constraint: string | undefined;
  readonly table: string | undefined;
  /** SQL that names the columns at fault, such as `lower(email)` or `users.nick`. */
  readonly columns: string | undefined;
}

/** PostgreSQL's SQLSTATE and MySQL's number, and the words of SQLite and MariaDB. */
const KINDS: readonly (readonly [Complaint['kind'], codes: RegExp, message?: RegExp])[] = [
  ['unique', /^(23505|1062|1586)$/, /UNIQUE constraint failed|^Duplicate entry/],
  ['exclusion', /^23P01$/],
  [
    'rule',
    /^(23503|23514|23001|121[67]|145[12]|3819|4025)$/,
    /(FOREIGN KEY|CHECK) constraint failed|CONSTRAINT `.*` failed/,
  ],
  ['null', /^(23502|1048|1364)$/, /NOT NULL constraint failed/],
  ['size', /^(54000|22001|1406|1118|1153)$/, /SQLITE_TOOBIG|string or blob too big/],
  ['conflict', /^(40P01|40001|1213)$/],
  // A trigger's own error, and a policy's. PostgreSQL gives the latter the code of a missing grant, but names its routine.
  [
    'rule',
    /^(P0001|exec_stmt_raise|ExecWithCheckOptions|45[\dA-Z]{3}|1644|1369|SQLITE_CONSTRAINT_TRIGGER|sqlite 1811)$/,
    /SQLITE_CONSTRAINT/,
  ],
];

/** An error and its causes. Drizzle's own is left out: its message quotes the statement and the client's values. */
export function driverErrors(error: unknown, levels = 5): Dict[] {
  if (!isObject(error) || levels === 0) return [];
  const { cause, message } = error as Dict;
  const isDrizzles = cause && /^Failed (query|to run the query)/.test(String(message));
  return [...(isDrizzles ? [] : [error as Dict]), ...driverErrors(cause, levels - 1)];
}

export function complaintOf(error: unknown): Complaint | undefined {
  const errors = driverErrors(error);
  // Bun has the SQLSTATE in `errno`. A code counts for more than a message, which may quote a value.
  const codes = errors.flatMap(({ code, errno, errcode, sqlState, routine }) =>
    [code, errno, `sqlite ${errcode}`, sqlState, routine].map(String),
  );
  const message = errors.map((each) => each.message).join('\n');
  const isSqlState = errors.some((each) => 'severity' in each);
  const [kind] =
    KINDS.find(([, known]) => codes.some((code) => known.test(code))) ??
    KINDS.find(([, , words]) => !isSqlState && words?.test(message)) ??
    [];
  if (!kind) return undefined;
  const member = (...names: string[]): string | undefined =>
    errors.flatMap((each) => names.map((name) => each[name])).find((value) => typeof value === 'string') as
      | string
      | undefined;
  const named = /failed: index '(.*?)'|for key '(?:[^']*\.)?([^']*)'$/m.exec(message);
  const sqliteColumns = /(?:UNIQUE|NOT NULL) constraint failed: ([^:\n]*\.[^:\n]*)/.exec(message)?.[1];
  return {
    kind,
    constraint: member('constraint', 'constraint_name') ?? named?.[1] ?? named?.[2],
    table: member('table', 'table_name') ?? sqliteColumns?.split('.')[0],
    columns:
      sqliteColumns?.replace(/[^.,]*\./g, '') ??
      /^[^(]*\((.*?)\)=\(/s.exec(member('detail') ?? '')?.[1] ??
      member('column', 'column_name') ??
      /(?:column|field) '([^']*)' (?:at row|cannot be null|doesn't have a default)/i.exec(message)?.[1],
  };
}

/** About how many bytes a value takes in a row. */
export function sizeOf(value: unknown): number {
  if (value instanceof Uint8Array) return value.length;
  if (typeof value === 'string') return new TextEncoder().encode(value).length;
  const isJson = Array.isArray(value) || value?.constructor === Object;
  return isJson ? sizeOf(JSON.stringify(value, bigintAsText)) : 0;
}
