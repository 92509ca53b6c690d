// From a row, or cleaned data, to the JSON of a response: declared fields only, under their keys on the wire.

import { at, notA, Unwritable } from '../../formats/json-value.ts';
import { type Dict, getOwn, ignore, isObject, setOwn } from '../../objects.ts';
import type { Plan } from '../declaring/plan.ts';
import { type Field, takesNull } from '../field.ts';
import { itemOf, writeNull, writerOf, writesNull } from './field-writer.ts';
import { enter, startWriting, type Writing, within } from './writing.ts';

/** A field as a response has it. */
export interface Member {
  readonly name: string;
  readonly key: string;
  readonly field: Field;
  /** Whether every value must have it. */
  readonly needed: boolean;
  readonly nullable: boolean;
  /** Whether a null counts as no value, and so is left out. */
  readonly skipsNull: boolean;
  /** Finds its value in the object, if that takes more than `object[name]`. Undefined leaves it out. */
  readonly read: ((object: Dict, writing: Writing) => unknown) | undefined;
  /** Gives the JSON of a value that is not null. */
  readonly write: (value: unknown, writing: Writing) => unknown;
}

export function memberOf(name: string, key: string, field: Field, verbatim: boolean): Member {
  // A default function may leave its field absent.
  const needed = field.required && typeof field.options.default !== 'function';
  const { write } = writerOf(field);
  // A verbatim form would refuse such a null when a client sends it back.
  const skipsNull = verbatim && !needed && !takesNull(field, { verbatim });
  const nullable = !skipsNull && writesNull(field, { verbatim });
  return { name, key, field, needed, nullable, skipsNull, read: readerOf(name, field), write };
}

function readerOf(name: string, { options: { from } }: Field): Member['read'] {
  // Every object has something under a name such as `constructor`.
  if (!from) return name in Object.prototype ? (object) => getOwn(object, name) : undefined;
  return (object, writing) => {
    const value = within(writing, () => from(object, { extras: writing.extras }));
    if (!(value instanceof Promise)) return value;
    value.catch(ignore);
    throw new Unwritable('is a promise, but its "from" must be synchronous');
  };
}

export function writeObject(plan: Plan, value: unknown, partial: boolean, outer: Writing): Dict {
  if (!isObject(value) || Array.isArray(value) || value instanceof Promise) throw notA('an object', value);
  const writing = enter(outer, plan, value, plan.settings?.timeZone);
  const written: Dict = {};
  for (const { name, key, needed, nullable, skipsNull, read, write } of plan.members) {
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
