// Whether a field's value may be null or empty. Writers and schemas both ask here, so that they agree.

import { toJsonValue } from '../../formats/json-value.ts';
import { isEmptyData, isEmptyDict } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { type InForm, refusesEmpty, takesNull } from '../declaring/field-options.ts';
import { recipeOf } from '../declaring/recipe.ts';
import type { Field } from '../field.ts';

/** Whether cleaning can give the field's empty value, which skips its rules and its `convert`. */
export function mayBeEmpty(field: Field, form?: InForm): boolean {
  return (!refusesEmpty(field) && !form?.verbatim) || field.options.default !== undefined;
}

/** Whether a field's options let it clean to null, or let a row have that for no value. */
export function mayBeNull(field: Field, form: InForm = {}): boolean {
  const { allowEmpty, default: fallback } = field.options;
  if (takesNull(field, form) || fallback === null) return true;
  if (!field.required && !form.verbatim) return true;
  return ((!!allowEmpty && !form.verbatim) || isEmptyData(fallback)) && field.$empty('') === null;
}

/** Whether a response may have null for a field. It may wherever the program's own code makes the value. */
export function writesNull(field: Field, form?: InForm): boolean {
  const { convert, ownClean, ownToValue } = recipeOf(field);
  const isUnknown = convert ? convert !== Number : ownClean || (ownToValue && !field.$overrides('serialize'));
  return mayBeNull(field, form) || !!field.$takesNull || isUnknown || typeof field.options.default === 'function';
}

/** A schema that the field's empty value meets too. */
export function schemaOrEmpty(schema: JsonSchema, empty: unknown): JsonSchema {
  if (empty === null || isEmptyDict(schema)) return schema;
  const json = toJsonValue(empty);
  const { minLength, minItems, minProperties, ...rest } = schema;
  const isOfType = rest.type === (Array.isArray(json) ? 'array' : typeof json);
  const fits = isOfType && !(rest.enum || rest.format || rest.pattern || rest.not || rest.anyOf || rest.allOf);
  return fits ? rest : { anyOf: [schema, { enum: [json] }] };
}
