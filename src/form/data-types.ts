// The object types that a set of fields stands for. `& {}` keeps an alias's name out of an editor's hints.

import type { NoOptions, Simplify } from '../engine/declaring/options.ts';
import type { CleanedBy, CleanedVerbatim, OptionsOf, SentTo, TraitsOf } from '../engine/declaring/traits.ts';
import type { Enveloped, EnvelopeIn, Renamed } from './key-types.ts';

/** What a client sends, `cleanedData`, or the `cleanedData` of a verbatim form. */
export type Side = 'input' | 'output' | 'verbatim';

/** The side that is the cleaned data of a form with this meta. */
export type OutputSide<M> = M extends { readonly verbatim: true } ? 'verbatim' : 'output';

/** A client may send `undefined` for a key that may be missing, even under `exactOptionalPropertyTypes`. */
export type ValueOn<S extends Side, F> = S extends 'input'
  ? SentTo<F> | (IfLacking<S, TraitsOf<F>['presence']> & undefined)
  : S extends 'output'
    ? CleanedBy<F>
    : CleanedVerbatim<F>;

/** Intersected with a field's name, it keeps the name only if the key may be missing. */
type IfLacking<S extends Side, Presence> = 'optional' extends Presence
  ? unknown
  : 'required' extends Presence
    ? never
    : S extends 'input'
      ? unknown
      : never;

type LackingName<S extends Side, Fields, Name extends keyof Fields> = Name &
  IfLacking<S, TraitsOf<Fields[Name]>['presence']>;

type Lacking<S extends Side, Fields> = { [Name in keyof Fields as LackingName<S, Fields, Name>]?: unknown };

/** Mentions a type parameter without using it. The compiler forgets one that a mapped type does not mention. */
type Naming<T, _Parameter> = T;

/** As in `Pick`, each key takes its `?` from `Marked`, and nothing is worked out until a key is asked for. */
type Joined<S extends Side, Fields extends Record<Names, unknown>, Marked, Names extends keyof Marked> = {
  -readonly [Name in Names]: Naming<ValueOn<S, Fields[Name]>, Marked>;
} & {};

/** A union gives each key its declaration in `Fields`, and the `?` that it may have in `Optional`. */
type Keyed<S extends Side, Fields, Optional extends AnyKeys> = Joined<S, Fields, Fields | Optional, keyof Fields> & {};

type AnyKeys = Record<PropertyKey, unknown>;

/** The slower way, for fields with an index signature, where `keyof` has lost the known names. */
type Indexed<S extends Side, Fields> = Simplify<
  { -readonly [Name in keyof Fields as Exclude<Name, LackingName<S, Fields, Name>>]: ValueOn<S, Fields[Name]> } & {
    -readonly [Name in keyof Fields as LackingName<S, Fields, Name>]?: ValueOn<S, Fields[Name]>;
  }
>;

type ObjectOn<S extends Side, Fields> = string extends keyof Fields
  ? Indexed<S, Fields>
  : Keyed<S, Fields, Lacking<S, Fields> & AnyKeys>;

type Read<Fields> = {
  [Name in keyof Fields as TraitsOf<Fields[Name]>['unread'] extends true ? never : Name]: Fields[Name];
};

type Unread<F> = F extends unknown ? ('readOnly' extends keyof OptionsOf<F> ? TraitsOf<F>['unread'] : false) : never;

/**
 * The object without its `readOnly` fields. The test is spread over `Each`, so that inside a generic function the compiler
 * goes by the constraint of a field that it does not know yet.
 */
type Requested<S extends Side, Fields, All = Unread<Fields[keyof Fields]>, Each = All | false> = Each extends true
  ? ObjectOn<S, Read<Fields>>
  : true extends All
    ? never
    : ObjectOn<S, Fields>;

/** The cleaned data of a set of fields. */
export type DataOf<Fields, M = NoOptions> = Fields extends unknown ? Requested<OutputSide<M>, Fields> : never;

/** What a client sends for a set of fields. */
export type PayloadOf<Fields, M> = Fields extends unknown
  ? keyof M extends never
    ? Requested<'input', Fields>
    : Enveloped<Renamed<Requested<'input', Fields>, M>, EnvelopeIn<M>>
  : never;
