import type { Run } from '../../engine/cleaning/run.ts';
import { refusesEmpty } from '../../engine/declaring/field-options.ts';
import type { FieldOptions, OptionOr, SeparatorOption } from '../../engine/declaring/field-types.ts';
import type { NoOptions, Only } from '../../engine/declaring/options.ts';
import { listShape, type Shape } from '../../engine/declaring/shape.ts';
import { IgnoreStrategy, ModelChoiceFieldStrategy } from '../../engine/declaring/strategies.ts';
import { BuiltInField } from '../../engine/field.ts';
import { listOf } from '../../engine/writing/collections.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { type Holds, holding } from '../../engine/writing/writer.ts';
import { fail, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { type Dict, isDict } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { invalidChoice } from './choice.ts';
import type { Key, Queryset } from './lookup.ts';
import { Relation } from './relation.ts';

/** Any text while `Row` is unknown: the compiler first checks the options without a `queryset` that is a call or a callback. */
type ColumnOf<Row> = (keyof Row & string) | ([keyof Row] extends [never] ? string : never);

interface RelationOptions<Row> {
  /** An array of rows, or a function that is called once a request with every key that the payload names. */
  readonly queryset: Queryset<Row>;
  /** The column that a client sends. `'id'` by default. */
  readonly toFieldName?: NoInfer<ColumnOf<Row>>;
}

/** Without `toFieldName` the column is `string` and not `'id'`, because such a type also stands for any field of this class. */
type HeldRow<Row, Options> = Holds<'row', Row, OptionOr<Options, 'toFieldName', string>>;

/** The base of the two fields that choose rows. */
export class RelationField<T, Options, Sent, Empty> extends BuiltInField<T, Options, Sent, Empty> {
  /** @internal */
  readonly $relation: Relation;

  /** @internal */
  constructor(options: object) {
    super(options);
    const { queryset, toFieldName } = this.options as RelationOptions<Dict>;
    this.$relation = new Relation(queryset, toFieldName);
  }

  /** @internal An initial value may be a row; a client can send only keys. */
  override $initial(initial: unknown): unknown {
    const keyOf = (row: unknown): unknown => (isDict(row) ? row[this.$relation.keyType.column] : row);
    return Array.isArray(initial) ? initial.map(keyOf) : keyOf(initial);
  }

  /** @internal Keys are compared as a set of texts. */
  override $meaning(value: unknown, run: Run): unknown {
    if (this.$isEmpty(value, run)) return null;
    return [...new Set([this.$initial(value)].flat().map((item) => String(this.$relation.toKey(item))))].sort();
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
  override readonly '~holds': HeldRow<Row, Options> = holding(this.$relation.writer);
  /** @internal */
  static $strategy: unknown = ModelChoiceFieldStrategy;

  constructor(options: Only<Options, ModelChoiceOptions<Row>>) {
    super(options);
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    return this.$relation.describe(context);
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<Row> {
    const key = this.$relation.toKey(value);
    if (key === undefined) return invalidChoice(value);
    return onValue(this.$relation.find([key], run), ([row]) => (row as Row | undefined) ?? invalidChoice(value));
  }
}

export interface ModelMultipleChoiceOptions<Row>
  extends RelationOptions<Row>,
    SeparatorOption,
    FieldOptions<NoInfer<Row>[], (string | number)[]> {}

/** The rows that a list of keys names, each once. Codes: `required`, `invalid_list`, `invalid_pk_value`, `invalid_choice`. */
export class ModelMultipleChoiceField<Row extends object = object, const Options = NoOptions> extends RelationField<
  Row[],
  Options,
  (string | number)[],
  []
> {
  override readonly '~holds': Holds<'list', HeldRow<Row, Options>> = listOf(holding(this.$relation.writer));
  /** @internal */
  static $strategy: unknown = IgnoreStrategy;
  /** @internal */
  override $shape: Shape = listShape(this.options, { dropsBlanks: true });

  constructor(options: Only<Options, ModelMultipleChoiceOptions<Row>>) {
    super(options);
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    return {
      type: 'array',
      items: this.$relation.describe(context),
      minItems: refusesEmpty(this, context) ? 1 : undefined,
    };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<Row[]> {
    if (!Array.isArray(value)) return fail(messages.invalidList);
    const keys = Array.from(value, (item) => this.$relation.toKey(item));
    if (keys.includes(undefined))
      return fail(messages.invalidKey, invalidChoice(value[keys.indexOf(undefined)]).faults[0]?.params);
    return onValue(this.$relation.find(keys as Key[], run), (rows) =>
      rows.includes(undefined) ? invalidChoice(value[rows.indexOf(undefined)]) : [...new Set(rows as Row[])],
    );
  }

  /** @internal */
  override $empty(): unknown {
    return [];
  }
}
