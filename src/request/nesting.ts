import type { Bytes } from '../formats/bytes.ts';

/** One part of a multipart body. The field that it is for decides whether it is text, JSON or a file. */
export interface Part {
  readonly content: Bytes;
  readonly type: string;
  readonly charset: string | undefined;
  readonly filename: string | undefined;
  /** Whether it came as BASE64, which has been undone. */
  readonly wasBase64: boolean;
}

/** How declared data nests. Flat keys need it to tell a list from a single value, and a file from text. */
export interface Nesting {
  /** `list` and `object` are containers, `any` may be either, and `file` takes bytes. A scalar has no kind. */
  readonly kind?: 'list' | 'object' | 'any' | 'file' | undefined;
  /** The number of items, for a list whose places have a meaning. */
  readonly parts?: number | undefined;
  /** What stands between the items of a list that come as one text. */
  readonly separator?: string | undefined;
  /** Whether a blank item of a list is no item, such as the hidden input that lets a form send an empty selection. */
  readonly dropsBlanks?: boolean | undefined;
  /** Whether a blank under this key is no value at all. */
  readonly skipsBlank?: boolean | undefined;
  /** Whether this key is the field's own name, where clients know the field by a renamed key. */
  readonly isSpare?: boolean | undefined;
  /** The keys that a union chooses its members by. */
  readonly tagKeys?: (() => readonly string[]) | undefined;
  /** The declared keys of an object. `read` gives the object's value for a key, for a union to choose by. */
  readonly members?: ((read: (key: string) => unknown) => ReadonlyMap<string, Nesting> | undefined) | undefined;
  /** A list's item, or a dictionary's value. */
  readonly item?: ((key: string | number) => Nesting | undefined) | undefined;
  /** For a file: gives the file that a part is, null if the part is text, or undefined if it is no value. */
  readonly fromPart?: ((part: Part) => File | null | undefined) | undefined;
  /** Gives the JSON value that text from an HTML form or a query stands for. */
  readonly fromText?: ((text: string) => unknown) | undefined;
}
