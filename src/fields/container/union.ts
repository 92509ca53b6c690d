import { BuiltInField } from '../../engine/field.ts';
import type { FieldOptions, Holds } from '../../engine/field-types.ts';
import type { SchemaContext } from '../../engine/json-schema.ts';
import type { FormOf, Input, NoOptions, Only, Output, Simplify } from '../../engine/options.ts';
import type { Run } from '../../engine/run.ts';
import type { At } from '../../engine/traits.ts';
import { ensure } from '../../errors/definition-error.ts';
import { fail, gather, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { at, notA } from '../../formats/json-value.ts';
import { type Dict, getOwn, isDict } from '../../objects.ts';
import type { JsonSchema } from '../../validators/checks.ts';
import { invalidChoice } from '../choice/choice.ts';
import type { FormIn, FormSource } from './nested.ts';
import { NestedForm } from './nested-form.ts';

/** A numeric tag is kept as it was sent, and `1` and `'1'` choose the same form. */
type Spellings<Tag> = Tag extends number
  ? Tag | `${Tag}`
  : string extends Tag
    ? string | number
    : Tag extends `${infer Numeric extends number}`
      ? Tag | (number extends Numeric ? never : Numeric)
      : Tag;

/** Whether a field's options let it give another value than it was sent. */
type Replaces<F> = keyof At<At<F, '~field'>, 'options'> & ('convert' | 'coerce' | 'disabled') extends never
  ? false
  : true;

/** What a form's own field makes of the tag: the spelling that fits its type, if any does. */
type DeclaredTag<Sent, Value, F> =
  true extends Replaces<F>
    ? Exclude<Value, undefined> | (undefined extends Value ? Sent : never)
    : [Extract<Sent, Value>] extends [never]
      ? Exclude<Value, undefined>
      : Extract<Sent, Value>;

type CleanedTag<Key extends string, Tag, F extends FormOf> = Key extends keyof Output<F>
  ? DeclaredTag<Spellings<Tag>, Output<F>[Key], At<At<F, 'fields'>, Key>>
  : Spellings<Tag>;

type Tagged<Key extends string, Tag, Data> = Simplify<{ [_ in Key]: Tag } & Omit<Data, Key>>;
type UnionData<Key extends string, Forms> = {
  [Tag in keyof Forms]: Tagged<Key, CleanedTag<Key, Tag, FormIn<Forms[Tag]>>, Output<FormIn<Forms[Tag]>>>;
}[keyof Forms];
type UnionPayload<Key extends string, Forms> = {
  [Tag in keyof Forms]: Tagged<Key, Tag, Input<FormIn<Forms[Tag]>>>;
}[keyof Forms];
type Branches<Key extends string, Forms> = {
  [Tag in keyof Forms]: Holds<'branch', FormIn<Forms[Tag]>, { key: Key; tag: Spellings<Tag> }>;
}[keyof Forms];

export interface UnionOptions<Key extends string, Forms>
  extends FieldOptions<UnionData<Key, Forms>, UnionPayload<Key, Forms>> {
  /** The key whose value chooses the form. The forms need not declare it. */
  readonly discriminator: Key;
  readonly forms: Forms;
}

/** An object that one of several forms cleans. Codes: those of `FormField`; at the tag, `required` and `invalid_choice`. */
export class UnionField<
  Key extends string = string,
  Forms extends Record<string, FormSource> = Record<string, FormSource>,
  const Options = NoOptions,
> extends BuiltInField<UnionData<Key, Forms>, Options, UnionPayload<Key, Forms>> {
  /** For types only. */
  declare readonly '~holds': Branches<Key, Forms>;
  readonly #tagKey: string;
  readonly #forms: Map<string, NestedForm>;

  constructor(options: Only<Options, UnionOptions<Key, Forms>>) {
    super(options);
    ensure(typeof options?.discriminator === 'string', 'UnionField needs a discriminator.');
    const forms = Object.entries<FormSource>(options.forms ?? {});
    ensure(forms.length > 0, 'UnionField needs forms, by their tags.', 'not_form');
    this.#tagKey = options.discriminator;
    this.#forms = new Map(forms.map(([tag, form]) => [tag, new NestedForm(form, false)]));
    this.$shape = { kind: 'object', tagKey: this.#tagKey, plan: (read) => this.#choose(read(this.#tagKey))?.plan };
  }

  override jsonSchema(context: SchemaContext): JsonSchema {
    const key = this.#tagKey;
    const oneOf = [...this.#forms].map(([tag, form]) => {
      const schema = form.describe(context);
      const tagged = { [key]: { enum: String(Number(tag)) === tag ? [Number(tag), tag] : [tag] } };
      if (schema.$ref) return { allOf: [schema, { type: 'object', properties: tagged, required: [key] }] };
      const required = [...new Set([key, ...((schema.required as string[] | undefined) ?? [])])];
      return { ...schema, properties: { ...(schema.properties as Dict), ...tagged }, required };
    });
    return { oneOf };
  }

  #choose(tag: unknown): NestedForm | undefined {
    return typeof tag === 'string' || typeof tag === 'number' ? this.#forms.get(String(tag)) : undefined;
  }

  /** @internal */
  override $isEmpty(value: unknown): boolean {
    return (value ?? '') === '';
  }

  /** @internal */
  override $serialize(value: unknown): unknown {
    const tag = (value as Dict)[this.#tagKey];
    const form = this.#choose(tag);
    if (!form) throw at(this.#tagKey, notA(`one of ${[...this.#forms.keys()].join(', ')}`, tag));
    return { [this.#tagKey]: tag, ...form.serialize(value) };
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<UnionData<Key, Forms>> {
    if (!isDict(value)) return fail(messages.notDict);
    const key = this.#tagKey;
    const tag = getOwn(value, key);
    const form = this.#choose(tag);
    if (!form) return gather(undefined, (tag ?? '') === '' ? fail(messages.required) : invalidChoice(tag), key);
    // A form that rejects unknown keys is not shown a tag that it does not declare.
    const { [key]: _, ...untagged } = value;
    const outcome = form.clean(form.plan.byKey.has(key) && form.plan.envelope === undefined ? value : untagged, run);
    return onValue(outcome, (data) => ({ [key]: tag, ...data }) as UnionData<Key, Forms>);
  }
}
