// A field states once, in `'~holds'`, what its value is and how a response has it. That statement is a writer.

import { toJsonValue, writeNumber, writeText } from '../../formats/json-value.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import type { SchemaWriter } from './json-schema.ts';
import type { Writing } from './writing.ts';

export interface Writer {
  /** @internal Gives the JSON of a cleaned or stored value, and throws `Unwritable` for one that does not fit. */
  readonly write: (value: unknown, writing: Writing) => unknown;
  /** @internal The schema that every result of `write` meets. It has no rule that `write` does not check. */
  readonly describe: (context: SchemaWriter) => JsonSchema;
  /**
   * @internal Which keys of an object are written, anywhere in the value. A `'declared'` writer hides all other keys,
   * so it must never be bypassed. Undefined for a writer that takes no objects.
   */
  readonly keys?: 'declared' | 'all' | undefined;
  /** @internal What writes the result of `convert: Number`, if not `NUMBER`. */
  readonly asNumber?: Writer;
}

/**
 * A writer whose type says what is inside it, from which `Serialized` is worked out. Under any other writer, a value is
 * written as its own type says.
 *
 * - `field`: a field. `list` and `dictionary`: the `Holds` of an item. `parts`: a tuple of fields.
 * - `form`: a form class, and whether it is partial. `branch`: a form class of a union, and its tag's key and value.
 * - `set`: a model form class, and the name of the field that leads to the parent.
 * - `row`: a related row, and the column of its key. `links`: the `Holds` of a row, and what else may stand for one.
 * - `schema`: a Standard Schema. `text`: a value that is written as text.
 */
export interface Holds<Kind, Inner = unknown, Detail = unknown> extends Writer {
  readonly kind: Kind;
  readonly inner: Inner;
  readonly detail: Detail;
}

/** @internal Gives a writer the type that its place declares. The members of `Holds` exist for the compiler alone. */
export function holding<H extends Holds<unknown>>(writer: Writer): H {
  return writer as H;
}

/** @internal The writer of a value that has no field or form inside it. */
export function leaf(schema: JsonSchema, write: Writer['write']): Writer {
  return { write, describe: () => schema };
}

/** @internal Any value, with all its keys. */
export const WHOLE: Writer = { write: toJsonValue, describe: () => ({}), keys: 'all' };

/** @internal */
export const TEXT: Writer = /* @__PURE__ */ leaf({ type: 'string' }, writeText);

/** @internal */
export const NUMBER: Writer = /* @__PURE__ */ leaf({ type: 'number' }, writeNumber);

/** @internal The `keys` of a writer that is made of these. */
export function keysOfAll(writers: readonly Writer[]): Writer['keys'] {
  return (['declared', 'all'] as const).find((keys) => writers.some((writer) => writer.keys === keys));
}

/** @internal A writer that is made on first use, after the constructors of all subclasses have run. */
export function lazily(make: () => Writer): Writer {
  let made: Writer | undefined;
  const writer = (): Writer => {
    made ??= make();
    return made;
  };
  return {
    write: (value, writing) => writer().write(value, writing),
    describe: (context) => writer().describe(context),
    get keys() {
      return writer().keys;
    },
  };
}
