import { cleanerOf, cleanItems, type ItemCleaner } from '../../engine/cleaning/clean-items.ts';
import { cleanValue } from '../../engine/cleaning/clean-value.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { innerRun } from '../../engine/cleaning/strict.ts';
import { refusesEmpty } from '../../engine/declaring/field-options.ts';
import type { FieldLike, FieldOptions } from '../../engine/declaring/field-types.ts';
import type { NoOptions, Only } from '../../engine/declaring/options.ts';
import { NEVER } from '../../engine/declaring/quick.ts';
import type { Shape } from '../../engine/declaring/shape.ts';
import type { CleanedBy, SentTo } from '../../engine/declaring/traits.ts';
import { BuiltInField, ensureField, type Field } from '../../engine/field.ts';
import { dictionaryOf } from '../../engine/writing/collections.ts';
import { itemOf } from '../../engine/writing/field-writer.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import type { Holds } from '../../engine/writing/writer.ts';
import { fail, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { type Dict, getOwn, ignore, isDict, isEmptyDict, setOwn } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { recheckKept } from '../merge/kept.ts';

export interface DictionaryOptions<F> extends FieldOptions<Record<string, CleanedBy<F>>, Record<string, SentTo<F>>> {
  readonly valueField: F;
  /** Cleans each key, which is then turned back into text. */
  readonly keyField?: FieldLike;
}

/** For a dictionary that a merge patch has made: the keys that the patch does not name. */
const keptKeys = new WeakMap<object, ReadonlySet<string>>();

function zip<T>(names: string[], values: unknown[]): Record<string, T> {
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
  declare readonly '~holds': Holds<'dictionary', Holds<'field', F>>;
  /** @internal */
  override $shape: Shape = { kind: 'object', item: () => this.#value };
  readonly #value: Field;
  readonly #key: Field | undefined;
  #cleaner: ItemCleaner | undefined;

  constructor(options: Only<Options, DictionaryOptions<F>>) {
    super(options);
    this.#value = ensureField(options?.valueField, 'valueField');
    this['~holds'] = dictionaryOf(itemOf(options.valueField));
    this.#key = options.keyField === undefined ? undefined : ensureField(options.keyField, 'keyField');
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    const key = this.#key && context.target !== 'openapi-3.0' ? context.describe(this.#key) : undefined;
    return {
      type: 'object',
      additionalProperties: context.describe(this.#value),
      propertyNames: key?.type === 'string' ? key : key?.type === 'integer' ? { pattern: '^-?\\d+$' } : undefined,
      minProperties: refusesEmpty(this, context) ? 1 : undefined,
    };
  }

  /** @internal PHP writes an empty dictionary as `[]`. */
  override $isEmpty(value: unknown, run: Run): boolean {
    return isDict(value) ? isEmptyDict(value) : super.$isEmpty(value, run);
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<Record<string, CleanedBy<F>>> {
    if (!isDict(value)) return fail(messages.notDict);
    const keys = Object.keys(value);
    const names = this.#key ? [...keys] : keys;
    const { quick, clean } =
      this.#key || run.merges ? { quick: NEVER, clean: this.#byKey(value, names, run) } : this.#valueCleaner();
    const values = cleanItems({ quick, clean, keys }, Object.values(value), innerRun(this, run));
    return onValue(values, (cleaned) => zip<CleanedBy<F>>(names, cleaned));
  }

  /** @internal Merges only the keys. Each value that the patch names is merged later, by the value field. */
  override $merge(patch: Dict, run: Run): unknown {
    const removed = Object.keys(patch).filter((key) => patch[key] === null);
    // Stored keys are cleaned, such as a UUID in lower case, so the keys to remove are cleaned too.
    const gone = new Set(removed.map((key) => this.#cleanKey(key, run)));
    for (const name of gone) if (name instanceof Promise) name.catch(ignore);
    const kept = Object.entries(isDict(run.initial) ? run.initial : {}).filter(
      ([key]) => !Object.hasOwn(patch, key) && !gone.has(key),
    );
    const merged = Object.fromEntries([...kept, ...Object.entries(patch).filter(([, value]) => value !== null)]);
    keptKeys.set(merged, new Set(kept.map(([key]) => key)));
    return merged;
  }

  #valueCleaner(): ItemCleaner {
    this.#cleaner ??= cleanerOf(this.#value);
    return this.#cleaner;
  }

  #cleanKey(sent: string, run: Run): Outcome<string> {
    const field = this.#key;
    if (!field) return sent;
    const cleaned = cleanValue(field, field.$shape.fromText?.(sent) ?? sent, run.with({ textual: true }));
    return onValue(cleaned, (key) => (key instanceof Date ? key.toISOString() : String(key ?? '')));
  }

  /** Cleans each key, in place in `names`, and then its value. */
  #byKey(value: Dict, names: string[], run: Run): ItemCleaner['clean'] {
    const kept = keptKeys.get(value);
    const seen = new Set<string>();
    return (item, itemRun, index) => {
      const sent = names[index] as string;
      if (kept?.has(sent)) return recheckKept(this.#value, item, itemRun);
      return onValue(this.#cleanKey(sent, run), (name) => {
        if (seen.has(name)) return fail(messages.duplicateKey);
        seen.add(name);
        names[index] = name;
        return cleanValue(
          this.#value,
          item,
          run.merges ? itemRun.with({ initial: getOwn(run.initial, name), merges: true }) : itemRun,
        );
      });
    };
  }

  /** @internal */
  override $empty(): unknown {
    return {};
  }
}
