import type { Validator } from '../cleaning/rules.ts';
import type { FieldContext } from './options.ts';

/** The options of every field. `T` is the cleaned value, and `Sent` is what a client sends. */
export interface FieldOptions<T = unknown, Sent = T> {
  /** True by default. An optional field that is absent stays absent. */
  readonly required?: boolean;
  /** `null` stays `null`. */
  readonly nullable?: boolean;
  /** A required field lets `''`, `[]` or `{}` pass. */
  readonly allowEmpty?: boolean;
  /** Stands in for an absent value, and is cleaned like one. If a function gives `undefined`, the field stays absent. */
  readonly default?:
    | Given<T, Sent>
    | ((context: FieldContext) => Given<T, Sent> | undefined | PromiseLike<Given<T, Sent> | undefined>);
  /** They all run, on any value that is not empty. */
  readonly validators?: readonly Validator<T>[];
  /** Messages by code, with `{name}` placeholders for the error's `params`. */
  readonly errorMessages?: Readonly<Record<string, string>>;
  /** A last step for a value that is not empty. It may change the type. */
  readonly convert?: (value: T) => unknown;
  /** No coercion between JSON types. It overrides the form's `meta.strict`. */
  readonly strict?: boolean;
  /** The payload is ignored, and the initial value is used. */
  readonly disabled?: boolean;
  readonly initial?: Given<T, Sent> | (() => Given<T, Sent>);
  /** Numbers and dates are read as the form's locale writes them. */
  readonly localize?: boolean;
  /** Only for responses: it is never read from a request, and is not in the cleaned data. */
  readonly readOnly?: boolean;
  /** Only for requests: `serialize` leaves it out. */
  readonly writeOnly?: boolean;
  /** Computes a `readOnly` field from the object that is being written. `serialize` then takes that parameter's type. */
  // biome-ignore lint/suspicious/noExplicitAny: the function may declare the types of its value and extras, or leave them out
  readonly from?: (value: any, context: { readonly extras: any }) => unknown;
  readonly label?: string;
  readonly helpText?: string;
  /** For JSON Schema and OpenAPI. The examples are values as they stand in JSON. */
  readonly docs?: { readonly examples?: readonly unknown[]; readonly deprecated?: boolean };
}

// `Readonly`, because options are inferred as constants.
type Given<T, Sent> = unknown extends T | Sent ? Anything : Readonly<T | Sent> | null;

// Used in place of `unknown`, which would absorb a function type in the same union and leave its parameters untyped.
type Anything = string | number | bigint | boolean | object | null;

export interface LengthOptions {
  readonly minLength?: number;
  readonly maxLength?: number;
}

export interface SeparatorOption {
  /** In a query, an HTML form, a path, a header or a cookie, one text may hold several items: `ids=1,2,3`. */
  readonly separator?: string;
}

/** Any field. It has no type arguments, because the compiler would infer them as the options of `new CharField()`. */
export interface FieldLike {
  readonly '~field': unknown;
}

export type FieldMap = Record<string, FieldLike>;

export interface FieldTypes<Options, Sent, Empty> {
  readonly options: Options;
  readonly sent: Sent;
  readonly empty: Empty;
}

/** An option as it was written. The keys are looked at first, which is cheaper and mostly enough. */
export type OptionOr<Options, Name extends string, Fallback> = Options extends unknown
  ? keyof Options & Name extends never
    ? Fallback
    : Options extends { readonly [Key in Name]: infer Written }
      ? Written extends undefined
        ? Fallback
        : Written
      : Fallback
  : never;

/** Whether an option may have this value. */
export type Has<Options, Name extends string, Value> = Value extends OptionOr<Options, Name, never> ? true : false;

/** The empty value of a dictionary. */
export type EmptyObject = Record<string, never>;

/** The values that skip a field's validators and `convert`. */
export type EmptyValue = null | '' | [] | EmptyObject;

/** What a default function gives. A result of `any` is taken on trust. */
export type Computed<Default> = Default extends (context: never) => infer Result
  ? unknown extends Awaited<Result>
    ? never
    : Awaited<Result>
  : never;

type DefaultValue<Default> = Default extends (context: never) => unknown ? Computed<Default> : Default;

/** The empty values that a field takes as no value. A nested form and a schema clean `{}`, and `''` can be in an enum. */
type Skipped<T, Options, Empty> = Options extends { readonly enum: unknown }
  ? string extends T
    ? ''
    : never
  : [Options, Empty] extends [{ readonly form: unknown } | { readonly schema: unknown }, null]
    ? ''
    : EmptyValue;

/**
 * The empty values that a type allows. Each kind is tested separately, because `''` and `[]` are assignable to `{}`. A
 * plain `string`, as from `toISOString()`, is assumed not to be empty.
 */
type EmptyIn<Value> = Value extends string
  ? Extract<Value, ''>
  : Value extends readonly unknown[]
    ? Extract<[], Value>
    : Value extends object
      ? Extract<EmptyObject, Value>
      : never;

/** A field's empty value, unless `Value` covers it already, as `number[]` does `[]`. */
type EmptyBeside<Value, Empty> = unknown extends Empty ? null : Exclude<Empty, Value>;

/** What a default adds to a field's value: `null` stays, and an empty one becomes the field's empty value. */
type FromDefault<Default, Value, Empty, Skips> =
  | (null extends Default ? null : never)
  | ([Extract<EmptyIn<Default>, Skips>] extends [never] ? never : EmptyBeside<Value, Empty>);

export type Converted<T, Options> = Options extends { readonly convert: (value: never) => infer Result }
  ? Awaited<Result>
  : T;

/**
 * A field's value after its options have had their say. `Absent` stands for a default function's `undefined`. The outer
 * condition keeps this name out of an editor's hints.
 */
export type Cleaned<T, Options, Empty, Absent = undefined> = Options extends unknown
  ?
      | Converted<T, Options>
      | (true extends Has<Options, 'required', false> | Has<Options, 'allowEmpty', true>
          ? EmptyBeside<Converted<T, Options>, Empty>
          : never)
      | (true extends Has<Options, 'nullable', true> ? null : never)
      | (Options extends { readonly default: infer Default }
          ?
              | FromDefault<DefaultValue<Default>, Converted<T, Options>, Empty, Skipped<T, Options, Empty>>
              | (undefined extends Computed<Default> ? Absent : never)
          : never)
  : never;
