// When a call must pass `extras`, and what the compiler says if it does not.

import type { FormOf, NoOptions } from '../engine/declaring/options.ts';
import type { At, TraitsOf } from '../engine/declaring/traits.ts';
import type { Holds } from '../engine/writing/writer.ts';
import type { TableIn } from './response-types.ts';

export type ExtrasOf<F extends FormOf> = InstanceType<F>['extras'];

/** The compiler's message quotes these words. */
type Database = 'extras: { db }, for a nested model form';

type NeedsOfForm<F> = F extends unknown
  ? unknown extends At<TableIn<F>, '$inferSelect'>
    ? At<F, '~needs'> extends 'nothing'[]
      ? 'nothing'
      : unknown extends At<F, '~needs'>
        ? 'nothing'
        : Database
    : Database
  : never;

type NeedsBy<Kind, Inner> = Kind extends 'form' | 'branch'
  ? NeedsOfForm<Inner>
  : Kind extends 'list' | 'dictionary'
    ? NeedsOfHeld<Inner>
    : Kind extends 'field'
      ? NeedsOf<Inner>
      : 'nothing';

/** What the forms inside a container need. */
export type NeedsOfHeld<H> = H extends Holds<infer Kind, infer Inner> ? NeedsBy<Kind, Inner> : 'nothing';

/** What the forms inside a field need. */
export type NeedsOf<F> = F extends unknown
  ? unknown extends At<F, '~holds'>
    ? 'nothing'
    : TraitsOf<F>['unread'] extends true
      ? 'nothing'
      : NeedsOfHeld<At<F, '~holds'>>
  : never;

/**
 * Refuses a form that needs extras if the call passes none. `Count` is the number of options arguments, and `Keys` their keys.
 * It constrains the form and not the options, so that a form which a generic function is still building passes.
 */
export type Supplied<Count, Keys> = [Count, 'extras'] extends [1, Keys]
  ? unknown
  : number extends Count
    ? unknown
    : { readonly '~types': unknown; readonly '~needs'?: 'nothing'[] };

/** No arguments fit this type, so the compiler's message names `extras`. `Count`, `Keys` and `Written` are inferred from it. */
type Forgotten<Extras, Count, Keys extends PropertyKey, Written> = never[] & { readonly extras: Extras } & {
  readonly length: Count;
} & { readonly 0?: Record<Keys, unknown> } & { readonly 0?: Written };

/** The options of a call, which are required once the class declares its extras. */
export type OptionsArgument<
  Extras,
  Options,
  Given,
  Count,
  Keys extends PropertyKey,
  Written = never,
> = NoOptions extends Extras
  ? [options?: Options & { readonly extras?: Given }]
  : [Count] extends [0]
    ? Forgotten<Extras, Count, Keys, Written>
    : [options: Options & { readonly extras: Given }];
