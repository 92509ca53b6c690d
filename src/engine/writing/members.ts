import { Unwritable } from '../../formats/json-value.ts';
import { type Dict, getOwn, ignore } from '../../objects.ts';
import { takesNull } from '../declaring/field-options.ts';
import type { Entry, Plan } from '../declaring/plan.ts';
import type { Field } from '../field.ts';
import { writerOf } from './field-writer.ts';
import { writesNull } from './nulls.ts';
import { type Writing, within } from './writing.ts';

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

/** The fields that a form's response has. */
export function membersOf(plan: Plan): readonly Member[] {
  plan.members ??= plan.allEntries
    .filter(({ field }) => !field.options.writeOnly)
    .map((entry) => memberOf(entry, plan));
  return plan.members;
}

function memberOf({ name, key, field }: Entry, { verbatim, definition }: Plan): Member {
  // A default function may leave its field absent.
  const needed = field.required && typeof field.options.default !== 'function';
  const { write } = writerOf(field);
  // A verbatim form leaves out an optional field's null, which it would refuse when a client sends the response back.
  const skipsNull = verbatim && !needed && !takesNull(field, { verbatim });
  const nullable = !skipsNull && writesNull(field, { verbatim });
  const member = { name, key, field, needed, nullable, skipsNull, read: readerOf(name, field), write };
  return definition.database?.describeMember?.(member, verbatim) ?? member;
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
