// One value in a response: the JSON that it gives, and what `serialize` takes in its place.

import type { Temporal } from 'temporal-spec';

type Scalar = string | number | boolean | null;

type JsonItems<Items> = { -readonly [Index in keyof Items]: JsonOf<Items[Index]> };

/** What `toJsonValue` gives. */
export type JsonOf<T> = unknown extends T
  ? T
  : T extends Scalar
    ? T
    : T extends undefined
      ? null
      : T extends bigint | Uint8Array
        ? string
        : T extends readonly (infer Item)[]
          ? Item[] extends T
            ? JsonOf<Item>[]
            : JsonItems<T>
          : T extends Blob
            ? { name: string; type: string; size: number }
            : T extends { toJSON(): infer Json }
              ? JsonOf<Json>
              : T extends ReadonlyMap<unknown, infer Item>
                ? Record<string, JsonOf<Item>>
                : T extends ReadonlySet<infer Item>
                  ? JsonOf<Item>[]
                  : { -readonly [Key in keyof T]: JsonOf<Exclude<T[Key], undefined>> };

type Tagged<Name extends string> = { readonly [Symbol.toStringTag]: `Temporal.${Name}` };

/** A cleaned value, or the same as a row may have it. `Sent` shows the text that may be a number, such as a decimal. */
export type StoredAs<T, Sent> = unknown extends T
  ? T
  : T extends Scalar
    ? T | (T extends string ? Extract<Sent, number> : never)
    : T extends bigint
      ? bigint | number | string
      : T extends readonly (infer Item)[]
        ? readonly StoredAs<Item, never>[]
        : T extends Date
          ? Date | Temporal.Instant | Temporal.ZonedDateTime | string
          : T extends Tagged<'PlainDate'>
            ? T | Date | string
            : T extends Tagged<'PlainTime' | 'Duration'>
              ? T | string
              : T extends Blob
                ? Blob | Uint8Array | JsonOf<Blob>
                : T;
