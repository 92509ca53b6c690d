import { BuiltInField } from '../../engine/field.ts';
import type { FieldOptions } from '../../engine/field-types.ts';
import type { SchemaContext, SchemaWriter } from '../../engine/json-schema.ts';
import type { FormOf, Input, NoOptions, Only, Output, Simplify } from '../../engine/options.ts';
import type { Run } from '../../engine/run.ts';
import type { At } from '../../engine/traits.ts';
import type { Holds } from '../../engine/writing/writer.ts';
import { holding } from '../../engine/writing/writer.ts';
import { ensure } from '../../errors/definition-error.ts';
import { fail, gather, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { getOwn, isDict } from '../../objects.ts';
import type { JsonSchema } from '../../validators/checks.ts';
import { invalidChoice } from '../choice/choice.ts';
import type { FormIn, FormSource } from './nested.ts';
import { NestedForm } from './nested-form.ts';
import { branchFor, describeUnion, unionWriter } from './union-writer.ts';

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
    this['~holds'] = holding(unionWriter(this.#tagKey, this.#forms));
    this.$shape = {
      kind: 'object',
      tagKey: this.#tagKey,
      plan: (read) => branchFor(this.#forms, read(this.#tagKey))?.plan,
    };
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    return describeUnion(this.#tagKey, this.#forms, context as SchemaWriter);
  }

  /** @internal */
  override $isEmpty(value: unknown): boolean {
    return (value ?? '') === '';
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<UnionData<Key, Forms>> {
    if (!isDict(value)) return fail(messages.notDict);
    const key = this.#tagKey;
    const tag = getOwn(value, key);
    const form = branchFor(this.#forms, tag);
    if (!form) return gather(undefined, (tag ?? '') === '' ? fail(messages.required) : invalidChoice(tag), key);
    // A form that rejects unknown keys is not shown a tag that it does not declare.
    const { [key]: _, ...untagged } = value;
    const outcome = form.clean(form.plan.byKey.has(key) && form.plan.envelope === undefined ? value : untagged, run);
    return onValue(outcome, (data) => ({ [key]: tag, ...data }) as UnionData<Key, Forms>);
  }
}
