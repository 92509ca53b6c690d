import type { Run } from '../../engine/cleaning/run.ts';
import type { FieldOptions } from '../../engine/declaring/field-types.ts';
import type {
  FieldContext,
  FormOf,
  FormOptions,
  Input,
  NoOptions,
  Only,
  Output,
  Simplify,
} from '../../engine/declaring/options.ts';
import type { At } from '../../engine/declaring/traits.ts';
import { BuiltInField } from '../../engine/field.ts';
import type { SchemaContext, SchemaWriter } from '../../engine/writing/json-schema.ts';
import { type Holds, holding } from '../../engine/writing/writer.ts';
import { ensure } from '../../errors/definition-error.ts';
import { fail, gather, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import type { MetaOf, WireKey } from '../../form/key-types.ts';
import { type Dict, getOwn, isDict } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { invalidChoice } from '../choice/choice.ts';
import { carryOver } from '../merge/union-patch.ts';
import { Branches } from './branches.ts';
import type { FormIn, FormSource } from './nested.ts';
import { NestedForm } from './nested-form.ts';
import { describeUnion, unionWriter } from './union-writer.ts';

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
  [Tag in keyof Forms]: Tagged<WireKey<Key, MetaOf<FormIn<Forms[Tag]>>> & string, Tag, Input<FormIn<Forms[Tag]>>>;
}[keyof Forms];
type HeldBranches<Key extends string, Forms> = {
  [Tag in keyof Forms]: Holds<'branch', FormIn<Forms[Tag]>, { key: Key; tag: Spellings<Tag> }>;
}[keyof Forms];

export interface UnionOptions<Key extends string, Forms>
  extends FieldOptions<UnionData<Key, Forms>, UnionPayload<Key, Forms>> {
  /** The name of the tag, whose value chooses the form. The forms need not declare it, and rename it as any key. */
  readonly discriminator: Key;
  readonly forms: Forms;
}

/** An object that one of several forms cleans. Codes: those of `FormField`; at the tag, `required` and `invalid_choice`. */
export class UnionField<
  Key extends string = string,
  Forms extends Record<string, FormSource> = Record<string, FormSource>,
  const Options = NoOptions,
> extends BuiltInField<UnionData<Key, Forms>, Options, UnionPayload<Key, Forms>> {
  declare readonly '~holds': HeldBranches<Key, Forms>;
  readonly #branches: Branches;

  constructor(options: Only<Options, UnionOptions<Key, Forms>>) {
    super(options);
    ensure(typeof options?.discriminator === 'string', 'UnionField needs a discriminator.');
    const forms = Object.entries<FormSource>(options.forms ?? {});
    ensure(forms.length > 0, 'UnionField needs forms, by their tags.', 'not_form');
    const branches = new Branches(
      options.discriminator,
      new Map(forms.map(([tag, form]) => [tag, new NestedForm(form, false)])),
    );
    this.#branches = branches;
    this['~holds'] = holding(unionWriter(branches));
    this.$shape = {
      kind: 'object',
      tagName: branches.name,
      plans: () => [...branches.forms.values()].map((form) => form.plan),
      tagKeys: () => branches.keys,
      plan: (read) => branches.choose(read).form?.plan,
    };
  }

  /** @internal */
  override $describe(context: SchemaContext): JsonSchema {
    return describeUnion(this.#branches, context as SchemaWriter);
  }

  /** @internal */
  override $isEmpty(value: unknown): boolean {
    return (value ?? '') === '';
  }

  /** @internal */
  override $parse(value: unknown, run: Run): Outcome<UnionData<Key, Forms>> {
    if (!isDict(value)) return fail(messages.notDict);
    const branches = this.#branches;
    const { name } = branches;
    const { tag, form } = branches.choose((key) => getOwn(value, key));
    if (!form) {
      const isAbsent = run.verbatim ? tag === undefined || tag === null : (tag ?? '') === '';
      return gather(undefined, isAbsent ? fail(messages.required) : invalidChoice(tag), name);
    }
    // A form that rejects unknown keys is not shown a tag that it does not declare.
    const { byKey, envelope } = form.plan;
    const shown = { ...value };
    for (const key of branches.keysOf(form)) if (envelope !== undefined || !byKey.has(key)) delete shown[key];
    return onValue(this.#cleanWith(form, shown, run), (data) => {
      // In an envelope, the form has not seen the tag that chose it.
      const hasOtherTag = envelope !== undefined && branches.formFor(data[name]) !== form;
      return { [name]: tag, ...data, ...(hasOtherTag && { [name]: tag }) } as UnionData<Key, Forms>;
    });
  }

  /** @internal A patch that does not name the tag leaves it as it is. */
  override $merge(patch: Dict, { initial }: Run): unknown {
    const branches = this.#branches;
    const tag = getOwn(initial, branches.name);
    const form = branches.formFor(tag);
    if (!form || branches.keys.some((key) => getOwn(patch, key) !== undefined)) return patch;
    return { ...patch, [branches.keysOf(form)[0] as string]: tag };
  }

  /** Under a merge patch, the form needs a stored object of its own kind. If the tag has changed, `carryOver` makes one. */
  #cleanWith(form: NestedForm, data: Dict, run: Run): Outcome<Dict> {
    if (!run.merges || !isDict(run.initial)) return form.clean(data, run);
    const { [this.#branches.name]: tag, ...stored } = run.initial;
    const before = this.#branches.formFor(tag);
    const { initial, patch } =
      before === form ? { initial: stored, patch: data } : carryOver(stored, data, before?.plan, form.plan);
    return form.clean(patch, run.with({ initial }));
  }

  override hasChanged(initial: unknown, data: unknown, context?: FieldContext | FormOptions): boolean {
    const { tag } = this.#branches.choose((key) => getOwn(data, key));
    const hasOtherTag = tag !== undefined && String(tag) !== String(getOwn(initial, this.#branches.name));
    return (hasOtherTag && !this.options.disabled) || super.hasChanged(initial, data, context);
  }
}
