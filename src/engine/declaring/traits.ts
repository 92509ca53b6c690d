// What a field's options mean for its types. CONTRIBUTING.md says why these index where they could infer.

import type { Cleaned, Computed, Has, OptionOr } from './field-types.ts';
import type { NoOptions } from './options.ts';

// biome-ignore lint/suspicious/noExplicitAny: only `any` lets a member be named without the cost of a `keyof`
type Inside<Holder extends Record<string, any>, Name extends string> = Holder['it'][Name];

/** A member's type, or `unknown`. */
export type At<T, Name extends string> = Inside<{ it: T }, Name>;

export type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;

/** A field's options, as they were written. */
export type OptionsOf<F> = At<At<F, '~field'>, 'options'>;

type DecidingName =
  'required' | 'nullable' | 'allowEmpty' | 'default' | 'convert' | 'disabled' | 'readOnly' | 'writeOnly' | 'from';

/** Reduces options to those that decide a field's types, where it can, so that similar fields share one instantiation. */
type Deciding<Options, Name extends keyof Options> = [Name] extends [never]
  ? NoOptions
  : string extends keyof Options
    ? Options
    : boolean extends Options[Name]
      ? Options
      : Options[Name] extends boolean
        ? Record<Name, Options[Name]>
        : Options;

/** A default function that gives `undefined` leaves the key out, and a default that is `undefined` is no default. */
type PresenceWith<Default, Options> =
  undefined extends Computed<Default>
    ? 'optional'
    : [undefined, true] extends [Default, Has<Options, 'required', false>]
      ? 'optional'
      : 'filled';

interface Traits<Options, Sent, Empty> {
  readonly options: Options;
  readonly empty: Empty;
  readonly sent: Sent | (true extends Has<Options, 'nullable', true> ? null : never);
  /** Whether no request has the field. */
  readonly unread: Options extends { readonly readOnly: true } ? true : false;
  /** As `memberOf` has it: whether a response has the field, and whether its `from` gives the value. */
  readonly written:
    | ('from' extends keyof Options ? (string extends keyof Options ? never : 'computed') : never)
    | (Options extends { readonly writeOnly: true }
        ? 'never'
        : true extends Has<Options, 'required', false> | Has<Options, 'writeOnly', true>
          ? 'optional'
          : [Extract<OptionOr<Options, 'default', never>, (context: never) => unknown>] extends [never]
            ? 'always'
            : 'optional');
  /** A `'filled'` field gets a value even if the client leaves it out. */
  readonly presence: true extends Has<Options, 'readOnly', true>
    ? 'optional'
    : Options extends { readonly default: infer Default }
      ? PresenceWith<Default, Options>
      : true extends Has<Options, 'required', false>
        ? 'optional'
        : Options extends { readonly disabled: true }
          ? 'filled'
          : 'required';
}

/**
 * One type for all fields that agree in these arguments. `Required` is the type of the field's `required` member. On a real
 * field that is a boolean, so any other type shows that the field is `unknown` or `any`.
 */
type Shared<Options, Sent, Empty, Required> = keyof Required extends never
  ? Traits<{ default: true }, unknown, unknown>
  : string extends keyof Required
    ? Traits<unknown, unknown, unknown>
    : Traits<Options, Sent, Empty>;

type TraitsBy<F, Options = OptionsOf<F>> = Options extends unknown
  ? Shared<
      Deciding<Options, Extract<DecidingName, keyof Options>>,
      At<At<F, '~field'>, 'sent'>,
      At<At<F, '~field'>, 'empty'>,
      At<F, 'required'>
    >
  : never;

export type TraitsOf<F> = F extends unknown ? TraitsBy<F> : never;

/** `Awaited`, without a test of each value's members. */
export type Settled<T> = T extends unknown ? (unknown extends At<T, 'then'> ? T : Awaited<T>) : never;
type ResultOf<Method> = Method extends (value: never, context: never) => infer T ? Settled<T> : unknown;

/** A field's value, before its options have had their say. */
export type ValueOf<F> = ResultOf<At<F, 'toValue'>>;

// The value is read from `toValue`, so that a custom field needs no type argument.
export type CleanedBy<F> = F extends unknown
  ? Cleaned<ResultOf<At<F, 'toValue'>>, TraitsOf<F>['options'], TraitsOf<F>['empty'], never>
  : never;

/** In a verbatim form, these two options give a field no empty value. */
export type VerbatimOptions<Options> = Options extends unknown ? Omit<Options, 'required' | 'allowEmpty'> : never;

export type CleanedVerbatim<F> = F extends unknown
  ? Cleaned<ResultOf<At<F, 'toValue'>>, VerbatimOptions<TraitsOf<F>['options']>, TraitsOf<F>['empty'], never>
  : never;

export type SentTo<F> = F extends unknown ? TraitsOf<F>['sent'] : never;
