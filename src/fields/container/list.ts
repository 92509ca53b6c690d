import { cleanerOf, cleanItems, type ItemCleaner } from '../../engine/cleaning/clean-items.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { innerRun } from '../../engine/cleaning/strict.ts';
import { keywordsOf, refusesEmpty } from '../../engine/declaring/field-options.ts';
import type { FieldLike, FieldOptions, LengthOptions, SeparatorOption } from '../../engine/declaring/field-types.ts';
import type { NoOptions, Only } from '../../engine/declaring/options.ts';
import { listShape } from '../../engine/declaring/shape.ts';
import type { CleanedBy, SentTo } from '../../engine/declaring/traits.ts';
import { BuiltInField, ensureField, type Field } from '../../engine/field.ts';
import { listOf } from '../../engine/writing/collections.ts';
import { itemOf } from '../../engine/writing/field-writer.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import type { Holds } from '../../engine/writing/writer.ts';
import { ensureCounts } from '../../errors/definition-error.ts';
import { type Failure, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { type JsonSchema, tighten } from '../../validators/keywords.ts';

/** @internal */
export function checkLength(options: object, length: number): Failure | undefined {
  const { minLength: min = 0, maxLength: max = length } = options as LengthOptions;
  if (length < min) return fail(messages.listTooShort, { min, length });
  return length > max ? fail(messages.listTooLong, { max, length }) : undefined;
}

/** The base of the fields whose items all go through one field. */
export class ListField<Item, Options, SentItem> extends BuiltInField<Item[], Options, SentItem[], []> {
  readonly #item: Field;
  readonly #cleaner: ItemCleaner | undefined;

  /** @internal */
  constructor(options: LengthOptions, item: Field, cleaner?: ItemCleaner) {
    super(options);
    ensureCounts(options, 'minLength', 'maxLength');
    this.#item = item;
    this.#cleaner = cleaner;
    this.$shape = listShape(options, { item: () => item });
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    const own = this.options as LengthOptions;
    const { minLength, maxLength } = tighten(keywordsOf(this), { minLength: own.minLength, maxLength: own.maxLength });
    const minItems = minLength || (refusesEmpty(this, context) ? 1 : undefined);
    return { type: 'array', items: context.describe(this.#item), minItems, maxItems: maxLength };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<Item[]> {
    if (!Array.isArray(value)) return fail(messages.notList);
    const cleaner = this.#cleaner ?? cleanerOf(this.#item);
    return (
      checkLength(this.options, value.length) ?? cleanItems(cleaner as ItemCleaner<Item>, value, innerRun(this, run))
    );
  }

  /** @internal */
  override $empty(): unknown {
    return [];
  }
}

export interface FieldListOptions<F> extends FieldOptions<CleanedBy<F>[], SentTo<F>[]>, LengthOptions, SeparatorOption {
  /** Cleans each item. */
  readonly field: F;
}

/** A list. Its length is checked before its items. Codes: `required`, `not_list`, `min_length`, `max_length`. */
export class FieldList<F extends FieldLike = FieldLike, const Options = NoOptions> extends ListField<
  CleanedBy<F>,
  Options,
  SentTo<F>
> {
  declare readonly '~holds': Holds<'list', Holds<'field', F>>;

  constructor(options: Only<Options, FieldListOptions<F>>) {
    super(options, ensureField(options?.field, 'field'));
    this['~holds'] = listOf(itemOf(options.field));
  }
}
