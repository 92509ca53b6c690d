import type {
  Exactly,
  FieldChanges,
  FormOf,
  FormOptions,
  Meta,
  NoOptions,
  Output,
  Simplify,
} from '../engine/declaring/options.ts';
import type { DataOf, PayloadOf } from './data-types.ts';
import type { ExtrasOf, NeedsOf, NeedsOfHeld, OptionsArgument, Supplied } from './extras-types.ts';
import type { Form } from './form.ts';
import type { ExtendedMeta, PascalCase } from './key-types.ts';
import type { SerializeOf } from './response-types.ts';
import type { StandardProps } from './standard-schema.ts';

type Hook<Value> = (value: Value) => Value | PromiseLike<Value>;

type Hooks<Instance, Data> = {
  [Name in keyof Data as (Name extends string ? `clean${PascalCase<Name>}` : never) &
    Exclude<keyof Instance, 'clean'>]-?: Hook<Required<Data>[Name]>;
};

/** A form class whose `clean<Name>` hooks take and give their fields' types. One that adds no member is not searched. */
export type WithSoundHooks<F extends FormOf> = F &
  (keyof InstanceType<F> extends keyof Form
    ? unknown
    : NoInfer<{ new (data?: never, options?: never): Hooks<InstanceType<F>, Output<F>> }>);

export type DataWhen<IsPartial, Data> = true extends IsPartial ? Partial<Data> : Data;

export type InstanceWhen<IsPartial, F extends FormOf> = true extends IsPartial
  ? Omit<InstanceType<F>, 'cleanedData'> & { cleanedData: Partial<Output<F>> }
  : InstanceType<F>;

export type Extended<Fields, Changes> = Simplify<
  Omit<Fields, keyof Changes> & { [Name in keyof Changes as Changes[Name] extends null ? never : Name]: Changes[Name] }
>;

/**
 * When fields are only added, the parent's type still holds. Otherwise its data and its hooks no longer fit, and only its
 * other members are kept.
 */
export type ExtendedInstance<Parent, Fields, Changes, M, More, All = Extended<Fields, Changes>> = Form<
  DataOf<All, ExtendedMeta<M, More>>,
  All
> &
  ([(keyof Fields & keyof Changes) | (keyof More & 'verbatim')] extends [never]
    ? Parent
    : Omit<Parent, Exclude<keyof Form, 'extras'> | `${'clean' | 'populate'}${string}`>);

/** The statics of anything that takes a request: a form or a form set. */
export interface RequestTaker<Payload, Data, Instance> {
  /** Takes data that is already parsed, and never changes it. */
  new (data?: unknown, options?: FormOptions): Instance;
  /** For types only. */
  readonly '~types': { readonly input: Payload; readonly output: Data };
  /** Standard Schema and Standard JSON Schema, version 1. */
  readonly '~standard': StandardProps<Payload, Data>;

  /** Parses and validates a request. Nothing that a client sends makes it throw. */
  createFromRequest<
    F extends FormOf,
    const IsPartial extends boolean = false,
    Count = number,
    Keys extends PropertyKey = string,
  >(
    this: WithSoundHooks<F> & NoInfer<Supplied<Count, Keys>>,
    request: Request,
    ...options: OptionsArgument<
      ExtrasOf<F>,
      Omit<FormOptions, 'extras' | 'partial'> & { readonly partial?: IsPartial },
      ExtrasOf<F>,
      Count,
      Keys
    >
  ): Promise<InstanceWhen<IsPartial, F>>;
}

/** What `fieldForm`, `formSet` and `modelFormSet` return. */
export interface FormSetClass<Payload, Data, Instance, Held, PartialPayload = Payload>
  extends RequestTaker<Payload, Data, Instance> {
  /** For types only: what a client sends to a partial call. */
  readonly '~partial': PartialPayload;
  /** For types only. */
  readonly '~holds': Held;
  /** For types only. */
  readonly '~needs': NeedsOfHeld<Held>[];
  /** Gives plain JSON for a stored or a cleaned value: declared fields only, under their keys on the wire. */
  serialize: SerializeOf<{ '~holds': Held }>;
}

/** The statics of a form with fields, but for `extend`, whose result is of the class's own kind. */
export interface FormStatics<Fields, M, Instance>
  extends RequestTaker<PayloadOf<Fields, M>, DataOf<Fields, M>, Instance> {
  /** For types only. */
  readonly '~meta': M;
  /** For types only. */
  readonly '~instance': Instance;
  /** For types only. */
  readonly '~needs': NeedsOf<Fields[keyof Fields]>[];
  readonly fields: Readonly<Fields>;
  /** Gives plain JSON for a row or cleaned data: declared fields only, under their keys on the wire. */
  serialize: SerializeOf<FormClass<Fields, M, Instance>>;
}

/** What `Form.define` and `extend` return. */
export interface FormClass<Fields, M, Instance> extends FormStatics<Fields, M, Instance> {
  /** Makes a subclass that keeps this form's hooks and meta. A field set to `null` is removed. */
  extend<
    F extends FormOf,
    Changes extends FieldChanges,
    const More extends Meta<(keyof Fields | keyof Changes) & string> = NoOptions,
  >(
    this: F,
    fields: Changes,
    meta?: Exactly<More, Meta>,
  ): FormClass<
    Extended<Fields, Changes>,
    ExtendedMeta<M, More, Changes>,
    ExtendedInstance<InstanceType<F>, Fields, Changes, M, More>
  >;
}
