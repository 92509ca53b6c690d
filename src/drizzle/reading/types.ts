// What `find`, `load` and `save({ load: true })` give, for the compiler. `related.ts` has the same cases.

import type {
  Exactly,
  FieldChanges,
  FormOf,
  Meta,
  NoOptions,
  Output,
  Simplify,
} from '../../engine/declaring/options.ts';
import type { At, CleanedBy, OptionsOf, TraitsOf } from '../../engine/declaring/traits.ts';
import type { Holds } from '../../engine/writing/writer.ts';
import type { Extended, ExtendedInstance, FormStatics } from '../../form/class-types.ts';
import type { ExtrasOf } from '../../form/extras-types.ts';
import type { ExtendedMeta } from '../../form/key-types.ts';
import type { FieldOn, NullsFrom } from '../../form/response-types.ts';
import type { Where } from '../lookups/queryset.ts';

type RowOf<Instance> = At<At<Instance, 'table'>, '$inferSelect'>;

/** A form that nests itself is annotated with its data alone. */
type LoadedBy<F> = F extends FormOf
  ? unknown extends RowOf<InstanceType<F>>
    ? Output<F>
    : Loaded<InstanceType<F>>
  : never;

type ItemsOf<H, F> =
  H extends Holds<'set', infer Form>
    ? LoadedBy<Form>[]
    : H extends Holds<'links', Holds<'form', infer Form>>
      ? LoadedBy<Form>[]
      : H extends Holds<'links', Holds<'row', infer Row>>
        ? Row[]
        : CleanedBy<F>;

type NullOf<Name, F, Row> =
  Extract<At<Row, NullsFrom<Name, F, Row> & string>, null> | Extract<FieldOn<'stored', F>, null>;

type AnnotationOf<F> = [CleanedBy<F>] extends [number | boolean | null] ? CleanedBy<F> : FieldOn<'stored', F>;

/** `never` for a field that loading has nothing for. */
type MemberOf<Name, F, Row, Annotated, H = At<F, '~holds'>> = 'never' | 'computed' extends infer Unwritten
  ? [Extract<TraitsOf<F>['written'], Unwritten>] extends [never]
    ? Name extends Annotated
      ? AnnotationOf<F>
      : At<H, 'kind'> extends 'set' | 'links'
        ? ItemsOf<H, F>
        : [NullsFrom<Name, F, Row>] extends [never]
          ? never
          : H extends Holds<'form', infer Form>
            ? LoadedBy<Form> | NullOf<Name, F, Row>
            : [H, 'toFieldName'] extends [Holds<'row', infer Chosen>, keyof OptionsOf<F>]
              ? Chosen | NullOf<Name, F, Row> | undefined
              : never
    : never
  : never;

type Members<Fields, Row, Annotated> = {
  -readonly [Name in Exclude<keyof Fields, keyof Row> as [MemberOf<Name, Fields[Name], Row, Annotated>] extends [never]
    ? never
    : Name]: MemberOf<Name, Fields[Name], Row, Annotated>;
};

/** A row of a model form, with all that the form writes of it: `Loaded<AlbumForm>`. */
export type Loaded<Instance> = Simplify<
  RowOf<Instance> & Members<At<Instance, 'fields'>, RowOf<Instance>, Extract<At<Instance, '~annotated'>, string>>
>;

/** A value may also be the text of a path's parameter. */
type Match<Row> = { readonly [Name in keyof Row]?: Row[Name] | string | undefined };

/** What `ModelForm.define` and `extend` return. */
export interface ModelFormClass<Fields, M, Instance> extends FormStatics<Fields, M, Instance> {
  /**
   * The one row of the scope that has these values, loaded, or `undefined`. They must cover a primary or unique key.
   *
   * @example
   * await AlbumForm.find(c.req.param(), { extras })
   */
  find<F extends FormOf>(
    this: F,
    match: Match<RowOf<Instance>>,
    options: { readonly extras: ExtrasOf<F>; readonly where?: Where | undefined },
  ): Promise<Loaded<InstanceType<F>> | undefined>;

  /** Copies of the rows, with all that `serialize` writes, at any depth and within the scope. */
  load<F extends FormOf, Row extends RowOf<Instance>>(
    this: F,
    rows: readonly Row[],
    options: { readonly extras: ExtrasOf<F> },
  ): Promise<WithLoaded<Row, Loaded<InstanceType<F>>>[]>;
  /** A copy of the row, with all that `serialize` writes, at any depth and within the scope. */
  load<F extends FormOf, Row extends RowOf<Instance>>(
    this: F,
    row: Row,
    options: { readonly extras: ExtrasOf<F> },
  ): Promise<WithLoaded<Row, Loaded<InstanceType<F>>>>;

  /** Makes a subclass that keeps this form's hooks and meta. A field set to `null` is removed. */
  extend<
    F extends FormOf,
    Changes extends FieldChanges,
    const More extends Meta<(keyof Fields | keyof Changes) & string> = NoOptions,
  >(
    this: F,
    fields: Changes,
    meta?: Exactly<More, Meta>,
  ): ModelFormClass<
    Extended<Fields, Changes>,
    ExtendedMeta<M, More, Changes>,
    ExtendedInstance<InstanceType<F>, Fields, Changes, M, More>
  >;
}

/** A copy keeps whatever else the program has selected. */
type WithLoaded<Row, Whole> = keyof Row extends keyof Whole ? Whole : Simplify<Omit<Row, keyof Whole> & Whole>;
