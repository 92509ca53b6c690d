import { cleanItems } from '../../engine/clean-items.ts';
import { BuiltInField, ensureField, type Field } from '../../engine/field.ts';
import type { FieldLike, FieldOptions } from '../../engine/field-types.ts';
import type { JsonSchema, SchemaContext } from '../../engine/json-schema.ts';
import type { NoOptions, Only } from '../../engine/options.ts';
import { NEVER } from '../../engine/quick.ts';
import type { Run } from '../../engine/run.ts';
import type { CleanedBy, SentTo } from '../../engine/traits.ts';
import { fail, isUnsettled, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { isDict, isEmptyDict, setOwn } from '../../objects.ts';

export interface DictionaryOptions<F> extends FieldOptions<Record<string, CleanedBy<F>>, Record<string, SentTo<F>>> {
  readonly valueField: F;
  /** Cleans each key, which is then turned back into text. */
  readonly keyField?: FieldLike;
}

function zip(names: string[], values: unknown[]): object {
  const object = {};
  for (let index = 0; index < names.length; index++) setOwn(object, names[index] as string, values[index]);
  return object;
}

/** An object with any keys. Codes: `required`, `not_dict`, and `duplicate_key` if two keys clean to the same one. */
export class DictionaryField<F extends FieldLike = FieldLike, const Options = NoOptions> extends BuiltInField<
  Record<string, CleanedBy<F>>,
  Options,
  Record<string, SentTo<F>>,
  Record<string, never>
> {
  /** @internal */
  override readonly $kind = 'object' as const;
  readonly #value: Field;
  readonly #key: Field | undefined;

  constructor(options: Only<Options, DictionaryOptions<F>>) {
    super(options);
    this.#value = ensureField(options?.valueField, 'valueField');
    this.#key = options.keyField === undefined ? undefined : ensureField(options.keyField, 'keyField');
  }

  override jsonSchema(context: SchemaContext): JsonSchema {
    const key = this.#key && context.target !== 'openapi-3.0' ? context.describe(this.#key) : undefined;
    return {
      type: 'object',
      additionalProperties: context.describe(this.#value),
      propertyNames: key?.type === 'string' ? key : key?.type === 'integer' ? { pattern: '^-?\\d+$' } : undefined,
      minProperties: this.$refusesEmpty ? 1 : undefined,
    };
  }

  /** @internal */
  override $isEmpty(value: unknown): boolean {
    return (value ?? '') === '' || isEmptyDict(value);
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome {
    if (!isDict(value)) return fail(messages.notDict);
    const { strict = run.strict } = this.options;
    const keys = Object.keys(value);
    const names = this.#key ? [...keys] : keys;
    const clean = this.#key ? this.#withKeys(this.#key, names, run) : this.#value.$steps.item;
    const cleaner = { quick: this.#key ? NEVER : this.#value.$quick(), clean, keys };
    const values = [];
    for (const key of keys) values.push(value[key]);
    const outcome = cleanItems(cleaner, values, strict === run.strict ? run : run.with({ strict }), []);
    return isUnsettled(outcome)
      ? onValue(outcome, (cleaned: unknown[]) => zip(names, cleaned))
      : zip(names, outcome as unknown[]);
  }

  /** Cleans each key, in place in `names`, and then its value. */
  #withKeys(keyField: Field, names: string[], run: Run): (item: unknown, run: Run, index: number) => Outcome {
    const asText = run.with({ textual: true });
    const seen = new Set<string>();
    return (item, itemRun, index) => {
      const sent = names[index] as string;
      return onValue(keyField.$run(keyField.$fromText?.(sent) ?? sent, asText), (key) => {
        const name = key instanceof Date ? key.toISOString() : String(key ?? '');
        if (seen.has(name)) return fail(messages.duplicateKey);
        seen.add(name);
        names[index] = name;
        return this.#value.$run(item, itemRun);
      });
    };
  }

  /** @internal */
  override $item(): Field {
    return this.#value;
  }

  /** @internal */
  override $empty(): unknown {
    return {};
  }
}
