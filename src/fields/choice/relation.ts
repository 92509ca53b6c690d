import { sharedState } from '../../engine/cleaning/once.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { leaf, type Writer } from '../../engine/writing/writer.ts';
import { ensure } from '../../errors/definition-error.ts';
import type { Outcome } from '../../errors/failure.ts';
import { notA, toJsonValue, Unwritable, writeText } from '../../formats/json-value.ts';
import { exactDigits, LongNumber } from '../../formats/long-number.ts';
import { type Dict, isDict, remember } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { type Key, Lookup, type Queryset, type QuerysetFunction, visitPayload } from './lookup.ts';
import { fitsScope, type Scope, scopeOf } from './scope.ts';

/** What a queryset that knows its table can say about the column that it is searched by. */
export interface KeyType {
  readonly column: string;
  readonly schema: JsonSchema;
  /** The key as the database needs it, or undefined if the column cannot hold it. */
  read(key: Key): Key | undefined;
  /** Whether a value has the type that rows have in the column, or undefined if that is not known. */
  holds(value: Key): boolean | undefined;
  /** How a response has the key, if its type is known. */
  readonly writer?: Writer;
}

/** The extra abilities of a queryset that `drizzle/` has made from a table. */
export interface TableSource {
  /** The primary key, if that is one column. */
  readonly idColumn: string | undefined;
  keyType(column: string | undefined): KeyType;
  /** The same queryset for one request, which asks the database only for rows of the scope. */
  within(scope: Scope | undefined, run: Run): QuerysetFunction<object>;
}

/** By queryset function. */
export const tableSources: WeakMap<object, TableSource> = new WeakMap();

/** The relation of a field that chooses rows. */
export function relationOf(field: object | undefined): Relation | undefined {
  return (field as { $relation?: Relation } | undefined)?.$relation;
}

export function isKey(value: unknown): value is Key {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint';
}

/** Whether both are text, or both are numbers of any size. */
export function isSameKind(first: unknown, second: Key): boolean {
  return isKey(first) && (typeof first === 'string') === (typeof second === 'string');
}

const ANY_KEY = /* @__PURE__ */ leaf({ anyOf: [{ type: 'number' }, { type: 'string' }] }, (key) => {
  const json = toJsonValue(key);
  return typeof json === 'number' ? json : writeText(json);
});

function keyTypeOf(queryset: Queryset<object>, toFieldName: string | undefined): KeyType {
  const source = tableSources.get(queryset);
  if (source) return source.keyType(toFieldName);
  const column = toFieldName ?? 'id';
  const read = (key: Key): Key | undefined => {
    const sample = typeof queryset === 'function' ? undefined : (queryset[0] as Dict | undefined)?.[column];
    if (typeof sample !== 'bigint' && !Number.isInteger(sample)) return key;
    return /^\s*[+-]?\d{1,30}\s*$/.test(String(key)) ? BigInt(key) : undefined;
  };
  const holds = (value: Key): boolean | undefined =>
    typeof queryset === 'function' || queryset.length === 0
      ? undefined
      : queryset.some((row) => isSameKind((row as Dict)[column], value));
  return { column, read, holds, schema: { anyOf: [{ type: 'integer' }, { type: 'string', minLength: 1 }] } };
}

function narrow(queryset: Queryset<object>, scope: Scope): Queryset<object> {
  const fitting = (rows: Iterable<object>): object[] => [...rows].filter((row) => fitsScope(row, scope));
  if (typeof queryset !== 'function') return fitting(queryset);
  const filtered: QuerysetFunction<object> = (keys, context) => {
    const rows = queryset(keys, context);
    return 'then' in rows ? rows.then(fitting) : fitting(rows);
  };
  return filtered;
}

/** The rows that a field chooses among, and the column that names them. */
export class Relation {
  readonly keyType: KeyType;
  readonly #queryset: Queryset<object>;
  /** The rows' own key, if clients send another column. */
  readonly idType: KeyType | undefined;

  constructor(queryset: Queryset<object>, toFieldName: string | undefined) {
    ensure(
      Array.isArray(queryset) || typeof queryset === 'function',
      'queryset must be an array of rows or a function.',
    );
    this.#queryset = queryset;
    this.keyType = keyTypeOf(queryset, toFieldName);
    const source = tableSources.get(queryset);
    const idColumn = source ? source.idColumn : 'id';
    this.idType = idColumn && idColumn !== this.keyType.column ? keyTypeOf(queryset, idColumn) : undefined;
  }

  /** Undefined for what can be no key, which therefore never reaches a database. */
  toKey(value: unknown): Key | undefined {
    const { read } = this.keyType;
    const digits = value instanceof LongNumber && exactDigits(value);
    if (typeof digits === 'string') return /^-?\d{1,30}$/.test(digits) ? read(BigInt(digits)) : undefined;
    const isText = typeof value === 'string' && value !== '' && !value.includes('\0') && value.isWellFormed();
    return isText || Number.isSafeInteger(value) || typeof value === 'bigint' ? read(value as Key) : undefined;
  }

  /** @internal A client sends a key, which cleans to a row. */
  describe({ side }: SchemaContext): JsonSchema {
    return side === 'cleaned' ? { type: 'object' } : this.keyType.schema;
  }

  /** Writes the key of a row, or a key itself. */
  get writer(): Writer {
    const { write, describe } = this.keyType.writer ?? ANY_KEY;
    return { write: (value, writing) => write(this.#keyOf(value), writing), describe, keys: 'declared' };
  }

  #keyOf(value: unknown): unknown {
    const { column } = this.keyType;
    const key = isDict(value) ? value[column] : value;
    if (key === undefined || key === null || isDict(key) || Array.isArray(key))
      throw notA(`a key, or a row with "${column}"`, value);
    if (!isDict(value) && this.idType) this.ensureIsNo(this.idType, value);
    return key;
  }

  /** Throws unless the type of a bare key shows that it belongs to the column that clients send, and not to `other`. */
  ensureIsNo(other: KeyType, value: unknown): void {
    const isCertain = isKey(value) && this.keyType.holds(value) === true && other.holds(value) === false;
    if (!isCertain) throw this.needsRow(value, other.column);
  }

  /** The error for a bare key that may belong to the column `other`. */
  needsRow(value: unknown, other: string): Unwritable {
    return new Unwritable(`must be a row with "${this.keyType.column}", as this ${typeof value} may be its "${other}"`);
  }

  /** The row, or undefined, for each key. */
  find(keys: Key[], run: Run): Outcome<(object | undefined)[]> {
    return Lookup.of(run, this.#inScope(run), this.keyType.column, () => this.#keysInPayload(run)).find(keys, run);
  }

  #inScope(run: Run): Queryset<object> {
    const scope = scopeOf(run);
    const narrowed = sharedState(run, scope ?? Relation, () => new Map<Queryset<object>, Queryset<object>>());
    return remember(
      narrowed,
      this.#queryset,
      (queryset) => tableSources.get(queryset)?.within(scope, run) ?? (scope ? narrow(queryset, scope) : queryset),
    );
  }

  #keysInPayload(run: Run): Key[] {
    const keys: Key[] = [];
    visitPayload(run, (field, value) => {
      const other = relationOf(field);
      if (!other || other.#queryset !== this.#queryset || other.keyType.column !== this.keyType.column) return;
      if (Array.isArray(value) !== (field.$shape.kind === 'list')) return;
      for (const item of [value].flat()) {
        const key = other.toKey(item);
        if (key !== undefined) keys.push(key);
      }
    });
    return keys;
  }
}
