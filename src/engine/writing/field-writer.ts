// From what a field's class holds to how the field writes, once its options and the program's overrides have had their say.

import { hasKeys, Mismatch, toJsonValue, Unwritable } from '../../formats/json-value.ts';
import { isEmptyData, isEmptyDict, remember } from '../../objects.ts';
import type { JsonSchema } from '../../validators/rules.ts';
import { recipeOf } from '../declaring/recipe.ts';
import { type Field, type InForm, refusesEmpty, takesNull } from '../field.ts';
import { type Holds, holding, lazily, NUMBER, TEXT, WHOLE, type Writer } from './writer.ts';
import { within } from './writing.ts';

const writers = new WeakMap<Field, Writer>();

/** Writes a field's value that is not null. */
export function writerOf(field: Field): Writer {
  return remember(writers, field, () => (recipeOf(field).ownSerialize ? overridden(field) : inheritedWriterOf(field)));
}

/** What `Field.prototype.serialize` does. */
export function inheritedWriterOf(field: Field): Writer {
  const { convert, changesType } = recipeOf(field);
  const held = field['~holds'];
  const writer = convert ? converted(field) : changesType ? subclassed(held) : held;
  return mayBeEmpty(field) ? orEmpty(writer, field) : writer;
}

/** The program's own `serialize` may hide something. Only its own `jsonSchema` can say what it gives. */
function overridden(field: Field): Writer {
  return {
    write: (value, writing) => within(writing, () => field.serialize(value)),
    describe: (context) => (recipeOf(field).ownJsonSchema ? field.jsonSchema(context) : {}),
    keys: 'declared',
  };
}

function converted(field: Field): Writer {
  const held = field['~holds'];
  const givesNumber = field.options.convert === Number && !held.keys && !field.$shape.kind;
  return givesNumber ? (held.asNumber ?? NUMBER) : changed(held);
}

/** The program's code has made the value. It is written whole, unless it may be what `writer` keeps keys of private. */
export function changed(writer: Writer): Writer {
  if (writer.keys !== 'declared') return WHOLE;
  return {
    ...WHOLE,
    keys: 'declared',
    write: (value, writing) => (hasKeys(value) ? writer : WHOLE).write(value, writing),
  };
}

/** A subclass writes as its parent does, unless its value is of another type. A text field would make text of a number. */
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

/** Whether cleaning can give the field's empty value, which skips its rules and its `convert`. */
export function mayBeEmpty(field: Field, form?: InForm): boolean {
  return (!refusesEmpty(field) && !form?.verbatim) || field.options.default !== undefined;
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

export function schemaOrEmpty(schema: JsonSchema, empty: unknown): JsonSchema {
  if (empty === null || isEmptyDict(schema)) return schema;
  const json = toJsonValue(empty);
  const { minLength, minItems, minProperties, ...rest } = schema;
  const isOfType = rest.type === (Array.isArray(json) ? 'array' : typeof json);
  const fits = isOfType && !(rest.enum || rest.format || rest.pattern || rest.not || rest.anyOf || rest.allOf);
  return fits ? rest : { anyOf: [schema, { enum: [json] }] };
}

/** Whether a field's options let it clean to null, or let a row have that for no value. */
export function mayBeNull(field: Field, form: InForm = {}): boolean {
  const { allowEmpty, default: fallback } = field.options;
  if (takesNull(field, form) || fallback === null) return true;
  if (!field.required && !form.verbatim) return true;
  return ((!!allowEmpty && !form.verbatim) || isEmptyData(fallback)) && field.$empty('') === null;
}

/** Whether a response may have null for a field. What the program's code gives cannot be known. */
export function writesNull(field: Field, form?: InForm): boolean {
  const { convert, ownClean, ownToValue, ownSerialize } = recipeOf(field);
  const isUnknown = convert ? convert !== Number : ownClean || (ownToValue && !ownSerialize);
  return mayBeNull(field, form) || !!field.$takesNull || isUnknown || typeof field.options.default === 'function';
}

export function writeNull(nullable: boolean): null {
  if (nullable) return null;
  throw new Unwritable('is null, and its field is not nullable');
}

/** The writer of a field that stands inside another, which takes null too. */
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
