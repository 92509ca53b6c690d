// What a field's common options mean. Cleaning, writing and the fields themselves all ask here.

import { isEmptyData } from '../../objects.ts';
import { type JsonSchema, tighten } from '../../validators/keywords.ts';
import type { Field } from '../field.ts';

type Declared = Pick<Field, 'options' | 'required' | '$rules' | '$empty'>;

/** Anything that knows whether the form is verbatim: a plan, a run or a schema context. */
export interface InForm {
  readonly verbatim?: boolean | undefined;
}

/** Whether a value is the `''`, `[]` or `{}` of the field's own type. */
export function isEmptyOf(field: Declared, value: unknown): boolean {
  const empty = isEmptyData(value) ? field.$empty(value) : null;
  return empty !== null && typeof empty === typeof value;
}

/** Whether `''`, `[]` and `{}` give the error `required`. */
export function refusesEmpty(field: Declared, form?: InForm): boolean {
  return field.required && !field.options.allowEmpty && !form?.verbatim && !isEmptyOf(field, field.options.default);
}

/** Whether a client's null cleans to null as a value. */
export function takesNull(field: Field, { verbatim }: InForm): boolean {
  return !!(field.options.nullable || (verbatim && field.$takesNull));
}

/** The keywords that a field's rules add to its JSON Schema. */
export function keywordsOf(field: Declared): JsonSchema {
  return field.$rules.reduce((schema, rule) => tighten(schema, rule.keywords), {});
}

/** The form's initial value for a field, or else the field's own. */
export function initialOf(field: Field, ofForm: unknown): unknown {
  const { initial } = field.options;
  if (ofForm !== undefined) return field.$initial(ofForm);
  return field.$initial(typeof initial === 'function' ? initial() : initial);
}
