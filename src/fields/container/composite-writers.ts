// How the fields that are made of several fields are written.

import type { Field } from '../../engine/field.ts';
import { changed, itemOf, orEmpty, writerOf } from '../../engine/writing/field-writer.ts';
import type { SchemaTarget } from '../../engine/writing/json-schema.ts';
import { keysOfAll, lazily, type Writer } from '../../engine/writing/writer.ts';
import { isFormClass } from '../../form/form.ts';
import { notA, writeItems } from '../../formats/json-value.ts';
import type { JsonSchema } from '../../validators/keywords.ts';

/** Whether a field is another library's schema. That lists the keys that it checks, and cannot mark any as private. */
function isOnlyCheck({ options }: Field): boolean {
  const { schema } = options as { schema?: unknown };
  return schema !== undefined && !isFormClass(schema);
}

/** The last field writes the value, unless it would write keys that an earlier one keeps private. */
export function chainOf(fields: readonly Field[]): Writer {
  return lazily(() => {
    const last = writerOf(fields.at(-1) as Field);
    const guards = fields.filter((field) => writerOf(field).keys === 'declared');
    const guard =
      guards.findLast((field) => !isOnlyCheck(field) && (!field.options.convert || field === guards.at(-1))) ??
      guards.at(-1);
    return guard && last.keys && guard !== fields.at(-1) ? changed(writerOf(guard)) : last;
  });
}

/** A list with one schema for each place. */
export function placesOf(parts: readonly JsonSchema[], target: SchemaTarget): JsonSchema {
  const places = {
    'draft-2020-12': { prefixItems: parts },
    'draft-07': { items: parts },
    'openapi-3.0': { items: { anyOf: parts } },
  };
  return { type: 'array', ...places[target], maxItems: parts.length };
}

/** The writer of a part of an optional `MultiValueField`, in which any part may be empty. */
function optionalPart(field: Field): Writer {
  const { write, keys } = writerOf(field);
  const part: Writer = {
    write: (value, writing) => (value === null || value === undefined ? null : write(value, writing)),
    describe: (context) => context.describe(field, true),
    keys,
  };
  return orEmpty(part, field);
}

export function partsOf(fields: readonly Field[], required: boolean, compresses: () => boolean): Writer {
  return lazily(() => {
    const parts: Writer[] = fields.map(required ? itemOf : optionalPart);
    const list: Writer = {
      write(value, writing) {
        if (!Array.isArray(value) || value.length > parts.length) throw notA('a list of its parts', value);
        return writeItems(value, (part, index) => parts[index]?.write(part, writing));
      },
      describe: (context) =>
        placesOf(
          parts.map((part) => part.describe(context)),
          context.target,
        ),
      keys: keysOfAll(parts),
    };
    return compresses() ? changed(list) : list;
  });
}
