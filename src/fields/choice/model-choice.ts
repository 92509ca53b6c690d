import { BuiltInField } from '../../engine/field.ts';
import type { FieldOptions } from '../../engine/field-types.ts';
import type { JsonSchema, SchemaContext } from '../../engine/json-schema.ts';
import type { NoOptions, Only } from '../../engine/options.ts';
import type { Run } from '../../engine/run.ts';
import { IgnoreStrategy, ModelChoiceFieldStrategy } from '../../engine/strategies.ts';
import { ensure } from '../../errors/definition-error.ts';
import { fail, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { exactDigits, LongNumber } from '../../formats/long-number.ts';
import { type Dict, isDict } from '../../objects.ts';
import { invalidChoice } from './choice.ts';
import { type Key, Lookup, type Queryset, visitPayload } from './lookup.ts';

/** @internal What a queryset that knows its table can say about the column that it is searched by. */
export interface KeyType {
  readonly column: string;
  readonly schema: JsonSchema;
  /** The key as the database needs it, or undefined if the column cannot hold it. */
  read(key: Key): Key | undefined;
}

interface RelationOptions<Row> {
  /** An array of rows, or a function that is called once a request with every key that the payload names. */
  readonly queryset: Queryset<Row>;
  /** The column that a client sends. `'id'` by default. */
  readonly toFieldName?: NoInfer<keyof Row & string>;
}

function keyTypeOf({ queryset, toFieldName }: RelationOptions<Dict>): KeyType {
  const own = (queryset as { $keyType?: (column?: string) => KeyType }).$keyType;
  if (own) return own(toFieldName);
  const column = toFieldName ?? 'id';
  const read = (key: Key): Key | undefined => {
    const sample = typeof queryset === 'function' ? undefined : queryset[0]?.[column];
    if (typeof sample !== 'bigint' && !Number.isInteger(sample)) return key;
    return /^\s*[+-]?\d{1,30}\s*$/.test(String(key)) ? BigInt(key) : undefined;
  };
  return { column, read, schema: { anyOf: [{ type: 'integer' }, { type: 'string', minLength: 1 }] } };
}

/** The base of the two fields that choose rows. */
export class RelationField<T, Options, Sent, Empty> extends BuiltInField<T, Options, Sent, Empty> {
  /** @internal */
  readonly $keyType: KeyType;
  readonly #queryset: Queryset<object>;

  /** @internal */
  constructor(options: object) {
    super(options);
    const given = this.options as RelationOptions<Dict>;
    ensure(
      Array.isArray(given.queryset) || typeof given.queryset === 'function',
      'queryset must be an array of rows or a function.',
    );
    this.#queryset = given.queryset;
    this.$keyType = keyTypeOf(given);
  }

  /** @internal Undefined for what can be no key, which therefore never reaches a database. */
  $toKey(value: unknown): Key | undefined {
    const digits = value instanceof LongNumber && exactDigits(value);
    if (typeof digits === 'string') return /^-?\d{1,30}$/.test(digits) ? this.$keyType.read(BigInt(digits)) : undefined;
    const isText = typeof value === 'string' && value !== '' && !value.includes('\0') && value.isWellFormed();
    return isText || Number.isSafeInteger(value) || typeof value === 'bigint'
      ? this.$keyType.read(value as Key)
      : undefined;
  }

  /** @internal */
  $find(keys: Key[], run: Run): Outcome {
    return Lookup.of(run, this.#queryset, this.$keyType.column, () => this.#keysInPayload(run)).find(keys, run);
  }

  #keysInPayload(run: Run): Key[] {
    const keys: Key[] = [];
    visitPayload(run, (field, value) => {
      if (!(field instanceof RelationField) || field.#queryset !== this.#queryset) return;
      if (field.$keyType.column !== this.$keyType.column || Array.isArray(value) !== (field.$kind === 'list')) return;
      for (const item of [value].flat()) {
        const key = field.$toKey(item);
        if (key !== undefined) keys.push(key);
      }
    });
    return keys;
  }

  /** @internal An initial value may be a row; a client can send only keys. */
  override $initial(ofForm: unknown): unknown {
    const initial = super.$initial(ofForm);
    const keyOf = (row: unknown): unknown => (isDict(row) ? row[this.$keyType.column] : row);
    return Array.isArray(initial) ? initial.map(keyOf) : keyOf(initial);
  }

  /** @internal Keys are compared as a set of texts. */
  override $meaning(value: unknown, run: Run): unknown {
    if (this.$isEmpty(value, run)) return null;
    return [...new Set([this.$initial(value)].flat().map((item) => String(this.$toKey(item))))].sort();
  }
}

export interface ModelChoiceOptions<Row> extends RelationOptions<Row>, FieldOptions<NoInfer<Row>, string | number> {}

/** The row that a key names. Codes: `required`, `invalid_choice`. */
export class ModelChoiceField<Row extends object = object, const Options = NoOptions> extends RelationField<
  Row,
  Options,
  string | number,
  null
> {
  /** @internal */
  static $strategy: unknown = ModelChoiceFieldStrategy;

  constructor(options: Only<Options, ModelChoiceOptions<Row>>) {
    super(options);
  }

  override jsonSchema(_context: SchemaContext): JsonSchema {
    return this.$keyType.schema;
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome {
    const key = this.$toKey(value);
    if (key === undefined) return invalidChoice(value);
    return onValue(this.$find([key], run), ([row]: unknown[]) => row ?? invalidChoice(value));
  }
}

export interface ModelMultipleChoiceOptions<Row>
  extends RelationOptions<Row>,
    FieldOptions<NoInfer<Row>[], (string | number)[]> {}

/** The rows that a list of keys names, each once. Codes: `required`, `invalid_list`, `invalid_pk_value`, `invalid_choice`. */
export class ModelMultipleChoiceField<Row extends object = object, const Options = NoOptions> extends RelationField<
  Row[],
  Options,
  (string | number)[],
  []
> {
  /** @internal */
  static $strategy: unknown = IgnoreStrategy;
  /** @internal */
  override readonly $kind = 'list' as const;

  constructor(options: Only<Options, ModelMultipleChoiceOptions<Row>>) {
    super(options);
  }

  override jsonSchema(_context: SchemaContext): JsonSchema {
    return { type: 'array', items: this.$keyType.schema, minItems: this.$refusesEmpty ? 1 : undefined };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome {
    if (!Array.isArray(value)) return fail(messages.invalidList);
    const keys = Array.from(value, (item) => this.$toKey(item));
    if (keys.includes(undefined))
      return fail(messages.invalidKey, invalidChoice(value[keys.indexOf(undefined)]).faults[0]?.params);
    return onValue(this.$find(keys as Key[], run), (rows: unknown[]) =>
      rows.includes(undefined) ? invalidChoice(value[rows.indexOf(undefined)]) : [...new Set(rows)],
    );
  }

  /** @internal */
  override $empty(): unknown {
    return [];
  }
}
