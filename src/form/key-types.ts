// What `engine/declaring/keys.ts` works out at run time, for the compiler: the keys that a form's data has on the wire.

import type { OptionOr } from '../engine/declaring/field-types.ts';
import type { FormOf, Input, NoOptions } from '../engine/declaring/options.ts';
import type { At } from '../engine/declaring/traits.ts';

export type PascalCase<Name, Done extends string = '', StartsWord = true> = Name extends `${infer Letter}${infer Rest}`
  ? Letter extends '_' | '-' | ' '
    ? PascalCase<Rest, Done, true>
    : PascalCase<Rest, `${Done}${StartsWord extends true ? Uppercase<Letter> : Letter}`, false>
  : Done;

type KindOfFirst<Text> = Text extends `${infer Letter}${string}`
  ? Letter extends Lowercase<Letter>
    ? Letter extends Uppercase<Letter>
      ? Letter extends '0' | '1' | '2' | '3' | '4' | '5' | '6' | '7' | '8' | '9'
        ? 'digit'
        : 'other'
      : 'lower'
    : 'upper'
  : 'other';

type Gap<Before, Here, After> = Here extends 'upper'
  ? Before extends 'lower' | 'digit'
    ? '_'
    : [Before, After] extends ['upper', 'lower']
      ? '_'
      : ''
  : '';

type SnakeCase<Name, Done extends string = '', Before = 'other'> = Name extends `${infer Letter}${infer Rest}`
  ? SnakeCase<Rest, `${Done}${Gap<Before, KindOfFirst<Letter>, KindOfFirst<Rest>>}${Letter}`, KindOfFirst<Letter>>
  : Lowercase<Done>;

type Cased<Name, Case> = Name extends `${infer _First}${string}`
  ? Case extends 'snake'
    ? SnakeCase<Name>
    : Case extends 'pascal'
      ? PascalCase<Name> extends ''
        ? Name
        : PascalCase<Name>
      : Name
  : Name;

type MappingOf<M> = M extends { mapping: infer Mapping } ? Mapping : NoOptions;
type MappedKey<Name, Mapping> = { [Key in keyof Mapping]: Mapping[Key] extends Name ? Key : never }[keyof Mapping];

type KeyBy<Name, Mapping, CasedKey> = [MappedKey<Name, Mapping>] extends [never]
  ? CasedKey extends keyof Mapping
    ? Name
    : CasedKey
  : MappedKey<Name, Mapping>;

/** A field's key on the wire, under the meta `M`. It is a union if `mapping` gives the field several. */
export type WireKey<Name, M> = Name extends unknown
  ? keyof M & ('mapping' | 'keyCase') extends never
    ? Name
    : KeyBy<Name, MappingOf<M>, Cased<Name, OptionOr<M, 'keyCase', undefined>>> & PropertyKey
  : never;

export type Renamed<Data, M> = keyof M & ('mapping' | 'keyCase') extends never
  ? Data
  : { [Name in keyof Data as WireKey<Name, M>]: Data[Name] };

export type EnvelopeIn<M> = OptionOr<M, 'envelope', undefined>;

export type Enveloped<Data, Envelope> = Envelope extends string ? { [_ in Envelope]: Data } : Data;

/** The mapped keys of the fields that `extend` removes, which other fields may then have. */
type Freed<Mapping, Fields> = {
  [Key in keyof Mapping]: Mapping[Key] extends keyof Fields ? (Fields[Mapping[Key]] extends null ? Key : never) : never;
}[keyof Mapping];

/** `Partial`, which under `exactOptionalPropertyTypes` would refuse a member that is `undefined`. */
export type Lenient<T> = { [Key in keyof T]?: T[Key] | undefined };

/** The meta that decides the keys of a form made by `extend`. */
export type ExtendedMeta<M, Changes, Fields = NoOptions> = {
  mapping: Omit<MappingOf<M>, keyof MappingOf<Changes> | Freed<MappingOf<M>, Fields>> & MappingOf<Changes>;
  verbatim: OptionOr<Changes, 'verbatim', OptionOr<M, 'verbatim', false>>;
  keyCase: OptionOr<Changes, 'keyCase', OptionOr<M, 'keyCase', undefined>>;
  envelope: OptionOr<Changes, 'envelope', EnvelopeIn<M>>;
};

export type MetaOf<F> = At<F, '~meta'>;

/** What a client sends for a form's fields, without the envelope. */
export type ContentOf<F extends FormOf, Envelope = EnvelopeIn<MetaOf<F>>> = Envelope extends string
  ? At<Input<F>, Envelope>
  : Input<F>;

/** What a client sends where the fields may be left out. The envelope may not. A set has its own rule for its items. */
export type PartialInput<F extends FormOf> = F extends { readonly '~partial': infer Items }
  ? Items
  : Enveloped<Lenient<ContentOf<F>>, EnvelopeIn<MetaOf<F>>>;
