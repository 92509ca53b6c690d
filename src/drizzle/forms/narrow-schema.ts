// A declared field is held to the rules of its column too, so its schema has both.

import type { Entry, Plan } from '../../engine/declaring/plan.ts';
import { recipeOf } from '../../engine/declaring/recipe.ts';
import type { Field } from '../../engine/field.ts';
import { requestSchemaOf } from '../../engine/writing/json-schema.ts';
import { SelectField } from '../../fields/choice/choice.ts';
import { EnumField } from '../../fields/choice/enum.ts';
import { ComboField } from '../../fields/container/composite.ts';
import { FieldList } from '../../fields/container/list.ts';
import { NumericField } from '../../fields/number/number.ts';
import { CharField } from '../../fields/text/char.ts';
import { type JsonSchema, tighten } from '../../validators/keywords.ts';
import { bindingOf, columnFor } from '../binding.ts';
import { ChosenField } from '../columns/chosen-field.ts';
import { makeField, specOf } from '../columns/column-field.ts';
import { columnOf } from '../model.ts';

export function narrowSchema(plan: Plan, name: string, schema: JsonSchema): JsonSchema {
  const { model, generated } = bindingOf(plan.definition);
  const { field } = plan.byName.get(name) as Entry;
  const key = generated.has(field) ? undefined : columnFor(model, name, field);
  const spec = key && specOf(columnOf(model, key));
  return spec ? narrow(schema, field, makeField(spec)) : schema;
}

/** Whether a field gives its column the text, the number or the list that was sent. */
function storesWhatIsSent(field: Field): boolean {
  if (field instanceof ChosenField) return storesWhatIsSent(field.inner);
  const { coerce, localize, fields = [] } = field.options as { coerce?: unknown; localize?: boolean; fields?: Field[] };
  if (recipeOf(field).changesType || coerce || localize) return false;
  if (field instanceof ComboField) return fields.every(storesWhatIsSent);
  return [CharField, NumericField, EnumField, SelectField, FieldList].some((each) => field instanceof each);
}

/** Adds to a declared field's schema the rules of `ofColumn`, the field that would have been generated for the column. */
function narrow(schema: JsonSchema, field: Field, ofColumn: Field): JsonSchema {
  if (!storesWhatIsSent(field)) return schema;
  const rules = alternativesOf(requestSchemaOf(ofColumn));
  const [item, itemOfColumn] = [field, ofColumn].map((each) => each.$shape.item?.(0));
  const narrowOne = (own: JsonSchema): JsonSchema => {
    if (!own.type && own.anyOf) return { ...own, anyOf: alternativesOf(own).map(narrowOne) };
    if (!own.type && own.allOf) return { ...own, allOf: (own.allOf as JsonSchema[]).map(narrowOne) };
    // Whether a blank passes is for the declared field to say.
    const {
      type,
      minLength,
      items,
      enum: members,
      ...limits
    } = rules.find((each) => kindOf(each) === kindOf(own)) ?? {};
    const narrowed = tighten(own, limits);
    if (own.items && item && itemOfColumn) narrowed.items = narrow(own.items as JsonSchema, item, itemOfColumn);
    if (Array.isArray(members)) narrowed.enum = listedIn(own, members);
    return narrowed;
  };
  return narrowOne(schema);
}

function alternativesOf(schema: JsonSchema): JsonSchema[] {
  return (schema.anyOf as JsonSchema[] | undefined) ?? [schema];
}

function kindOf({ type }: JsonSchema): unknown {
  const [first] = [type].flat();
  return first === 'integer' ? 'number' : first;
}

/** The members of a column's enum that the field takes too, and any null that it takes. */
function listedIn(own: JsonSchema, members: unknown[]): unknown[] {
  const takesNull = own.nullable === true || [own.type].flat().includes('null');
  const shared = members.filter((member) => (own.enum as unknown[] | undefined)?.includes(member) ?? true);
  return takesNull ? [...shared, null] : shared;
}
