// The writer of one field: its class's `'~holds'`, adjusted for its options and for the methods that the program overrides.

import { hasKeys, Mismatch, toJsonValue, Unwritable } from '../../formats/json-value.ts';
import { remember } from '../../objects.ts';
import { recipeOf } from '../declaring/recipe.ts';
import type { Field } from '../field.ts';
import { mayBeEmpty, schemaOrEmpty, writesNull } from './nulls.ts';
import { type Holds, holding, lazily, NUMBER, TEXT, WHOLE, type Writer } from './writer.ts';
import { within } from './writing.ts';

const writers = new WeakMap<Field, Writer>();

/** Writes a field's value that is not null. */
export function writerOf(field: Field): Writer {
  return remember(writers, field, () => (field.$overrides('serialize') ? overridden(field) : inheritedWriterOf(field)));
}

/** What `Field.prototype.serialize` does. */
export function inheritedWriterOf(field: Field): Writer {
  const { convert, changesType } = recipeOf(field);
  const held = field['~holds'];
  const writer = convert ? converted(field) : changesType ? subclassed(held) : held;
  return mayBeEmpty(field) ? orEmpty(writer, field) : writer;
}

/** An overridden `serialize` may hide keys, so nothing may bypass it. Its schema is unknown unless `jsonSchema` is overridden too. */
function overridden(field: Field): Writer {
  return {
    write: (value, writing) => within(writing, () => field.serialize(value)),
    describe: (context) => (field.$overrides('jsonSchema') ? field.jsonSchema(context) : {}),
    keys: 'declared',
  };
}

function converted(field: Field): Writer {
  const held = field['~holds'];
  const givesNumber = field.options.convert === Number && !held.keys && !field.$shape.kind;
  return givesNumber ? (held.asNumber ?? NUMBER) : changed(held);
}

/** For a value that the program's code has made. It is written whole, unless it is an object and `writer` hides keys. */
export function changed(writer: Writer): Writer {
  if (writer.keys !== 'declared') return WHOLE;
  return {
    ...WHOLE,
    keys: 'declared',
    write: (value, writing) => (hasKeys(value) ? writer : WHOLE).write(value, writing),
  };
}

/** A subclass uses its parent's writer if the value fits that. A text writer is skipped: it would turn a number into text. */
function subclassed(parent: Writer): Writer {
  if (parent === TEXT || parent === WHOLE) return WHOLE;
  const otherType = changed(parent);
  return {
    ...otherType,
    write(value, writing) {
      try {
        return parent.write(value, writing);
      } catch (error) {
        if (!(error instanceof Mismatch) || (parent.keys === 'declared' && hasKeys(value))) throw error;
        return toJsonValue(value);
      }
    },
  };
}

/** Also writes the field's empty value, which may be of another type, as `''` is for a choice of numbers. */
export function orEmpty(writer: Writer, field: Field): Writer {
  const empty = field.$empty('');
  if (empty === null) return writer;
  return {
    write: (value, writing) => (value === empty ? toJsonValue(value) : writer.write(value, writing)),
    describe: (context) => schemaOrEmpty(writer.describe(context), empty),
    keys: writer.keys,
  };
}

export function writeNull(nullable: boolean): null {
  if (nullable) return null;
  throw new Unwritable('is null, and its field is not nullable');
}

/** The writer of a field inside a container. Unlike `writerOf`, it also deals with null. */
export function itemOf<F>(item: F): Holds<'field', F> {
  const field = item as Field;
  return holding(
    lazily(() => {
      const [{ write, keys }, nullable] = [writerOf(field), writesNull(field)];
      return {
        write: (value, writing) =>
          value === null || value === undefined ? writeNull(nullable) : write(value, writing),
        describe: (context) => context.describe(field),
        keys,
      };
    }),
  );
}
