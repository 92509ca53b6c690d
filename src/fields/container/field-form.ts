import { NO_FIELDS } from '../../engine/declaring/definition.ts';
import type { FieldLike } from '../../engine/declaring/field-types.ts';
import type { Exactly, Meta, NoOptions } from '../../engine/declaring/options.ts';
import type { TraitsOf } from '../../engine/declaring/traits.ts';
import { ensureField } from '../../engine/field.ts';
import type { Holds } from '../../engine/writing/writer.ts';
import { BodyForm } from '../../form/body-form.ts';
import type { FormSetClass } from '../../form/class-types.ts';
import type { OutputSide, ValueOn } from '../../form/data-types.ts';
import { type Form, subclass } from '../../form/form.ts';

/** The options of a form that has no keys of its own. */
export type FieldFormMeta = Pick<Meta, 'verbatim' | 'strict' | 'settings' | 'docs'>;

/** A request may have no body for an optional field. */
export type BodyData<F, M> = F extends unknown
  ? ValueOn<OutputSide<M>, F> | ('optional' extends TraitsOf<F>['presence'] ? undefined : never)
  : never;

/**
 * Makes a form class whose whole data is one field's value. Its `cleanedData` is that value, and its `clean()` sees it.
 *
 * @example
 * class Event extends fieldForm(new UnionField({ discriminator: 'type', forms: { push: Push, ping: Ping } })) {}
 */
export function fieldForm<F extends FieldLike, const M extends FieldFormMeta = NoOptions>(
  field: F,
  meta?: Exactly<M, FieldFormMeta>,
): FormSetClass<ValueOn<'input', F>, BodyData<F, M>, Form<BodyData<F, M>, NoOptions>, Holds<'field', F>>;
export function fieldForm(field: FieldLike, meta?: FieldFormMeta): unknown {
  const body = ensureField(field, 'The first argument of fieldForm');
  return subclass(BodyForm as typeof Form, { ...NO_FIELDS, body }).extend({}, meta);
}
