import type { Source } from '../../request/read-request.ts';
import type { FieldLike } from './field-types.ts';
import type { Settings } from './settings.ts';
import type { StrategyByFieldClass, StrategyChoice } from './strategies.ts';

// biome-ignore lint/complexity/noBannedTypes: the options of something that was given none
export type NoOptions = {};

/** Gives each unknown key a type that no value has, and that makes the compiler's message name the key. */
type Unknown<Written, Known> = {
  [Key in Exclude<keyof Written, Known> as Blamed<Key, Written[Key]>]: string extends Key
    ? never
    : { unknownOption: Key };
};

/** An intersection with `null`, `undefined` or `any` loses `unknownOption`, so such a key is reported as a missing one. */
type Blamed<Key, Value> = string extends Key
  ? Key
  : [Extract<null | undefined, Value>] extends [never]
    ? Key
    : `unknownOption: ${Key & (string | number)}`;

/** Options as they were written, so that their literal types are kept, with any unknown key refused. */
export type Exactly<Written, Allowed> = Written & Allowed & Unknown<Written, keyof Allowed>;

/**
 * `Exactly`, for a `Written` whose constraint asks no more than `Allowed`. `Written` is inferred from the second branch,
 * and the first spares the compiler an intersection for each field.
 */
export type Only<Written, Allowed, Known = keyof Allowed> = keyof Written extends Known
  ? Allowed
  : Written & NoInfer<Allowed & Unknown<Written, Known>>;

export type Simplify<T> = { [Key in keyof T]: T[Key] } & {};

export interface Meta<Name extends string = string> {
  /** Payload key → field name. */
  readonly mapping?: Readonly<Record<string, Name>>;
  /** The key of each field on the wire, as if `mapping` listed it. `mapping` wins. */
  readonly keyCase?: 'snake' | 'pascal';
  /** The key under which the form's data stands, in requests and responses. */
  readonly envelope?: string;
  /** `'reject'` gives the code `unknown_field`. */
  readonly unknownKeys?: 'ignore' | 'reject';
  /** No coercion between JSON types. */
  readonly strict?: boolean;
  /** Values are taken as JSON has them: text is not stripped, `''`, `[]` and `{}` are values, and no type is coerced. */
  readonly verbatim?: boolean;
  readonly fieldStrategy?: { readonly [Key in Name]?: StrategyChoice };
  readonly fieldTypeStrategy?: StrategyByFieldClass;
  readonly settings?: Partial<Settings>;
  /** For JSON Schema and OpenAPI. `name` names the component, and the examples are objects as they stand in JSON. */
  readonly docs?: { readonly name?: string; readonly description?: string; readonly examples?: readonly unknown[] };
}

export interface FormOptions<Extras = object> {
  /** Whatever hooks, validators and querysets need: a database, the user. It reaches nested forms. */
  readonly extras?: Extras;
  /** For PATCH: absent fields are neither required nor defaulted. */
  readonly partial?: boolean;
  /** The present values, for `changedData` and for disabled fields. */
  readonly initial?: object | undefined;
  /** The row that a model form updates. It also serves as `initial`. */
  readonly instance?: object | undefined;
  readonly settings?: Partial<Settings> | undefined;
  /** The language of messages, and the locale of `localize` fields. */
  readonly locale?: string | undefined;
  /** The part of the request to read. The body by default. */
  readonly source?: Source;
  /** The path's parameters, for the source `'param'`. */
  readonly params?: Readonly<Record<string, string | readonly string[] | undefined>> | undefined;
}

/** What validators, defaults and custom fields can know of the validation that they are part of. */
export interface FieldContext {
  readonly extras: object;
  readonly request: Request | undefined;
  readonly settings: Settings;
  readonly locale: string;
}

/**
 * Any form class with this cleaned data. A form that nests itself needs it as an annotation, because TypeScript cannot
 * infer a type from itself.
 *
 * @example
 * replies: new FormFieldList({ form: (): FormOf<Comment> => CommentForm, required: false })
 */
export interface FormOf<Data = unknown, Payload = unknown> {
  new (data?: never, options?: never): { readonly extras: object };
  readonly '~types': { readonly input: Payload; readonly output: Data };
}

/** What a client sends to a form: mapped keys, and dates as strings. */
export type Input<F extends FormOf> = F['~types']['input'];

/** A form's `cleanedData`. */
export type Output<F extends FormOf> = F['~types']['output'];

export type FieldChanges = Record<string, FieldLike | null>;
