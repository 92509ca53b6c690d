import { Column, is, isSQLWrapper, type SQL, type SQLWrapper, sql } from 'drizzle-orm';
import { cleanValue } from '../../engine/cleaning/clean-value.ts';
import { contextRun } from '../../engine/cleaning/overrides.ts';
import type { Plan } from '../../engine/declaring/plan.ts';
import { recipeOf } from '../../engine/declaring/recipe.ts';
import type { Field } from '../../engine/field.ts';
import { membersOf } from '../../engine/writing/members.ts';
import { ensure } from '../../errors/definition-error.ts';
import { isUnsettled } from '../../errors/failure.ts';
import { TruthField } from '../../fields/choice/boolean.ts';
import { FloatField, IntegerField } from '../../fields/number/number.ts';
import type { Dict } from '../../objects.ts';
import { bindingOf } from '../binding.ts';

/** Converts an annotation to its field's type. Drivers give a count as text or as a bigint, and a boolean as a number. */
function asFieldHas(value: unknown, field: Field): unknown {
  const isPlain = [IntegerField, FloatField, TruthField].some((each) => field instanceof each);
  if (!isPlain || recipeOf(field).changesType || field.options.validators) return value;
  const cleaned = cleanValue(field, String(value), contextRun({}).with({ textual: true }));
  return isUnsettled(cleaned) ? value : cleaned;
}

/** The decoder of an annotation. For a subquery, it is the decoder of the one value that the subquery selects. */
function decoderOf(given: SQLWrapper): unknown {
  const [selected] = Object.values((given as { _?: { selectedFields?: object } })._?.selectedFields ?? {});
  if (isSQLWrapper(selected)) return decoderOf(selected);
  return is(given, Column) ? given : (given.getSQL() as SQL & { decoder: unknown }).decoder;
}

/** What to select for the annotations that a form's response has, by their names. */
export function annotationsOf(plan: Plan, extras: object): Dict {
  const { annotations } = bindingOf(plan.definition);
  const members = membersOf(plan).filter(({ name }) => Object.hasOwn(annotations, name));
  const entries = members.map(({ name, field }, index) => {
    const given: unknown = annotations[name]?.(extras);
    ensure(isSQLWrapper(given), `annotations.${name} must return SQL, and not a promise.`);
    const [own, decoder] = [given.getSQL(), decoderOf(given)];
    // Wrapped, because Drizzle drops the table name from top-level columns, and a subquery would take them for its own.
    const selected = sql`(${own})`.mapWith(
      is(decoder, Column) ? decoder : (value) => asFieldHas((decoder as Column).mapFromDriverValue(value), field),
    );
    return [name, selected.as(`_annotation_${index}`)];
  });
  return Object.fromEntries(entries);
}
