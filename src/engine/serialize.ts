// From a row, or cleaned data, to the JSON of a response: declared fields only, under their keys on the wire.
import { at, notA, Unwritable } from '../formats/json-value.ts';
import { type Dict, getOwn, isObject, setOwn } from '../objects.ts';
import type { Field } from './field.ts';
import type { Plan } from './plan.ts';
import { type Recipe, recipeOf } from './recipe.ts';

/** A field as a response has it. */
export interface Member {
  readonly name: string;
  readonly key: string;
  readonly field: Field;
  /** Whether every value must have it. */
  readonly needed: boolean;
  readonly nullable: boolean;
  /** Whether every object has something under its name, as it has under `constructor`. */
  readonly isInherited: boolean;
  /** Gives the JSON of a value that is not null. */
  readonly write: (value: unknown) => unknown;
  /** Finds its value in a row that has none under its name. */
  readonly fallback: ((row: Dict) => unknown) | undefined;
}

export function memberOf(name: string, key: string, field: Field): Member {
  // A default function may leave its field absent.
  const needed = field.required && typeof field.options.default !== 'function';
  const { ownSerialize, changesType } = recipeOf(field);
  // For most fields, `serialize` would only find out again that it has to call `$serialize`.
  const isPlain = !ownSerialize && !changesType && !('emptyValue' in field.options);
  const write = (isPlain ? field.$serialize : field.serialize).bind(field);
  const isInherited = name in Object.prototype;
  return { name, key, field, needed, nullable: mayBeNull(field), isInherited, write, fallback: undefined };
}

/** Whether cleaning can give null for a field, or a row may have that for no value. */
export function mayBeNull(field: Field): boolean {
  const { nullable, allowEmpty, default: fallback } = field.options;
  if (!field.required || nullable || fallback === null) return true;
  const mayBeEmpty =
    allowEmpty ||
    fallback === '' ||
    (typeof fallback === 'object' && Object.keys(fallback).length === 0 && !(fallback instanceof Date));
  return !!mayBeEmpty && field.$empty('') === null;
}

/** Whether a field has a form, or rows, somewhere inside it. Their keys must be picked even after a `convert`. */
function picksKeys(field: Field | undefined): boolean {
  return !!field && (!!field.$shape.plan || '$relation' in field || picksKeys(field.$shape.item?.(0)));
}

/** Whether a value has a type of the program's making, which the field's class knows nothing of. */
export function hasOwnType({ field, changesType }: Recipe, value: unknown): boolean {
  if (changesType && !(typeof value === 'object' && picksKeys(field))) return true;
  return value === (field.options as { emptyValue?: unknown }).emptyValue;
}

/** Writes an item of a list or a dictionary. */
export function serializeItem(field: Field, value: unknown): unknown {
  return value === null || value === undefined ? writeNull(field, mayBeNull(field)) : field.serialize(value);
}

function writeNull(field: Field, nullable: boolean): null {
  const { changesType } = recipeOf(field);
  // What the program's code gives cannot be known.
  if (nullable || changesType || typeof field.options.default === 'function') return null;
  throw new Unwritable('is null, and its field is not nullable');
}

export function serializeObject(plan: Plan, value: unknown, partial: boolean): Dict {
  if (!isObject(value) || Array.isArray(value) || value instanceof Promise) throw notA('an object', value);
  const written: Dict = {};
  for (const member of plan.members) {
    const { name, key, field, write } = member;
    try {
      let own = member.isInherited ? getOwn(value, name) : (value as Dict)[name];
      if (own === undefined) own = member.fallback?.(value as Dict);
      if (own !== undefined) setOwn(written, key, own === null ? writeNull(field, member.nullable) : write(own));
      else if (member.needed && !partial) throw new Unwritable('is missing');
    } catch (error) {
      throw at(name, error);
    }
  }
  return plan.envelope === undefined ? written : { [plan.envelope]: written };
}

/** What `Form.serialize` does. */
export function serializeForm(plan: Plan, value: unknown): unknown {
  try {
    return plan.definition.body ? plan.definition.body.serialize(value) : serializeObject(plan, value, false);
  } catch (error) {
    if (!(error instanceof Unwritable)) throw error;
    const where = error.path.length > 0 ? `"${error.path.join('.')}"` : 'its argument';
    throw new TypeError(`${plan.form.name || 'Form'}.serialize: ${where} ${error.message}.`);
  }
}
