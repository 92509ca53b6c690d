// Fields that differ a little from the built-in ones, to take just what a column stores and gives.

import { cleanValue, EMPTY, type EmptyMark } from '../../engine/cleaning/clean-value.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { TEXT, type Writer } from '../../engine/writing/writer.ts';
import { fail, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { BooleanField } from '../../fields/choice/boolean.ts';
import { JSONField } from '../../fields/container/any.ts';
import { GenericIPAddressField } from '../../fields/text/address.ts';
import { CharField } from '../../fields/text/char.ts';
import { writeText } from '../../formats/json-value.ts';
import { type Dict, isDict } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { rule } from '../../validators/rules.ts';
import { withoutPadding } from './fingerprint.ts';

/** An optional `BooleanField` would read anything unknown as null. */
export class BooleanColumnField extends BooleanField {
  override $parse(value: unknown, run: Run): Outcome<boolean | EmptyMark> {
    const truth = super.$parse(value, run);
    return truth === EMPTY ? fail(messages.wrongType, { type: 'boolean' }) : truth;
  }
}

export function isJson(value: unknown): boolean {
  if (typeof value === 'string') return value.isWellFormed() && !value.includes('\0');
  if (Array.isArray(value)) return value.every(isJson);
  if (isDict(value)) return Object.entries(value).every(isJson);
  return value === null || typeof value === 'boolean' || Number.isFinite(value);
}

/** `[]`, `{}` and text are values like any other in a JSON column. Only a flat form has to spell JSON as text. */
export class JsonColumnField extends JSONField {
  /** Drizzle would store SQL's NULL, which only a nullable column has room for. */
  override readonly $takesNull: boolean = false;

  constructor(options: Dict) {
    super({ ...options, strict: true } as never);
    this.$rules.push(rule(isJson, messages.notStorable));
  }

  override $isEmpty(value: unknown, run?: Run): boolean {
    return value === null || value === undefined || (value === '' && run?.fromText === true);
  }

  override $parse(value: unknown, run: Run): Outcome {
    return super.$parse(value, run.embedded ? run.with({ textual: false }) : run);
  }

  override $describe({ verbatim }: SchemaContext): Dict {
    return verbatim && !this.options.nullable ? { not: { enum: [null] } } : {};
  }
}

/** MySQL fills a `binary` up with zero bytes. */
export class PaddedColumnField extends CharField {
  override readonly '~holds': Writer = { ...TEXT, write: (value) => withoutPadding(writeText(value), '\0') };

  override $parse(value: unknown, run: Run): Outcome<string | EmptyMark> {
    return super.$parse(typeof value === 'string' ? withoutPadding(value, '\0') : value, run);
  }
}

const WITH_PREFIX = /^([^/]+)\/(0|[1-9]\d{0,2})$/;

/** An `inet` may have the length of its network's prefix, as in `10.0.0.1/8`. */
export class InetColumnField extends CharField {
  readonly #address = new GenericIPAddressField();

  override $describe(context: SchemaContext): JsonSchema {
    return { anyOf: [this.#address.jsonSchema(context), { type: 'string', pattern: '^[\\da-fA-F:.]+/\\d{1,3}$' }] };
  }

  override $parse(value: unknown, run: Run): Outcome<string | EmptyMark> {
    return onValue(super.$parse(value, run), (text) => (text === EMPTY ? text : this.#read(text, run)));
  }

  #read(text: string, run: Run): Outcome<string> {
    const [, host = text, prefix] = WITH_PREFIX.exec(text) ?? [];
    return onValue(cleanValue(this.#address as never, host, run) as Outcome<string>, (address) => {
      const bits = address.includes(':') ? 128 : 32;
      if (Number(prefix ?? bits) > bits) return fail(messages.notStorable);
      return Number(prefix ?? bits) === bits ? address : `${address}/${prefix}`;
    });
  }
}
