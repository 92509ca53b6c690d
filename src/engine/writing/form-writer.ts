// From a row, or cleaned data, to the JSON of a response: declared fields only, under their keys on the wire.

import { at, notA, Unwritable } from '../../formats/json-value.ts';
import { type Dict, isObject, setOwn } from '../../objects.ts';
import type { Plan } from '../declaring/plan.ts';
import { itemOf, writeNull } from './field-writer.ts';
import { membersOf } from './members.ts';
import { enter, startWriting, type Writing } from './writing.ts';

export function writeObject(plan: Plan, value: unknown, partial: boolean, outer: Writing): Dict {
  if (!isObject(value) || Array.isArray(value) || value instanceof Promise) throw notA('an object', value);
  const writing = enter(outer, plan, value, plan.settings?.timeZone);
  const written: Dict = {};
  for (const { name, key, needed, nullable, skipsNull, read, write } of membersOf(plan)) {
    try {
      const own = read ? read(value as Dict, writing) : (value as Dict)[name];
      if (own !== undefined && !(own === null && skipsNull))
        setOwn(written, key, own === null ? writeNull(nullable) : write(own, writing));
      else if (needed && !partial) throw new Unwritable('is missing');
    } catch (error) {
      throw at(name, error);
    }
  }
  return plan.envelope === undefined ? written : { [plan.envelope]: written };
}

/** What `Form.serialize` does. */
export function serializeForm(plan: Plan, value: unknown, extras: object | undefined): unknown {
  const writing = startWriting(extras);
  const { body } = plan.definition;
  try {
    return body ? itemOf(body).write(value, writing) : writeObject(plan, value, false, writing);
  } catch (error) {
    // A form around this one has more to add to the path.
    if (!(error instanceof Unwritable) || writing.outer?.declaration) throw error;
    const where = error.path.length > 0 ? `"${error.path.join('.')}"` : 'its argument';
    throw new TypeError(`${plan.form.name || 'Form'}.serialize: ${where} ${error.message}.`);
  }
}
