// Takes files straight from the bytes of a JSON body. As strings, they would need twice the memory, and more time.
import { Form } from '../form/form.ts';
import type { Run } from '../form/run.ts';
import type { Shape } from '../form/shape.ts';
import { decodePieces, PIECE } from '../formats/base64.ts';
import { pack, unpack } from '../formats/base64-in-place.ts';
import { LONGEST_HEADER } from '../formats/data-uri.ts';
import { type Dict, getOwn, isDict, setOwn } from '../objects.ts';
import { type Bytes, release } from '../request/bytes.ts';
import { findLiterals, type Literal, parseAround, piecesOf, refuseWhole, textOf } from '../request/json-literals.ts';
import type { Content, Undo } from '../request/read-stream.ts';
import { detectCharset, isUtf8 } from '../request/text.ts';
import { Field } from './field.ts';

/** A file field, which may take a value in this way. Whatever it declines, it gets as a string. */
interface FileShape extends Shape {
  $fromBase64?(header: string, digits: number, decode: () => Bytes | undefined): unknown;
}

/** Parses a JSON body that has long strings; gives undefined for any other. */
export function parseJsonWithFiles(content: Content, charset: string | undefined, run: Run): unknown {
  const { bytes, owned, undo = owned ? [] : undefined } = content;
  const found = isUtf8(detectCharset(bytes) ?? charset) ? findLiterals(bytes) : [];
  if (found.length === 0) return undefined;
  try {
    const { data, literals } = parseAround(bytes, found, run.budget);
    const fill = (value: unknown, shape: FileShape | undefined): unknown => {
      const literal = literals.get(value);
      literals.delete(value);
      if (literal) return (shape?.$fromBase64 && readFile(literal, shape, undo)) ?? textOf(literal);
      if (!(Array.isArray(value) || isDict(value))) return value;
      const shapeAt = innerShapes(shape, value);
      for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
        if (literals.size === 0) break;
        setOwn(value, key as string, fill((value as Dict)[key], withoutOverrides(shapeAt(key))));
      }
      return value;
    };
    const filled = fill(data, withoutOverrides(run.plan.body));
    // A value that a repeated key has replaced must be valid too.
    for (const literal of literals.values()) textOf(literal);
    if (owned && undo?.length === 0) release(bytes);
    return filled;
  } catch (error) {
    for (const step of undo?.splice(0) ?? []) step(bytes.buffer);
    return refuseWhole(error, bytes, run.budget);
  }
}

function innerShapes(shape: Shape | undefined, value: unknown[] | Dict): (key: string | number) => Shape | undefined {
  const isList = Array.isArray(value);
  const plan = isList ? undefined : shape?.$plan?.((key) => getOwn(value, key));
  // A nested form with hooks is made from its data, which a constructor of the program's own could read.
  if (plan && plan !== shape && plan.hooked && hasOwnConstructor(plan.form)) return () => undefined;
  if (plan) return (key) => plan.byKey.get(key as string)?.field;
  return (key) => (isList === (shape?.$kind === 'list') ? shape?.$item?.(key) : undefined);
}

/** By form class, so that a list of many objects does not search the same source for each. */
const constructors = new WeakMap<object, boolean>();

function hasOwnConstructor(form: object): boolean {
  if (form === Form) return false;
  const found =
    constructors.get(form) ??
    (/\bconstructor\s*\(/.test(String(form)) || hasOwnConstructor(Object.getPrototypeOf(form)));
  constructors.set(form, found);
  return found;
}

/** A method of the program's own must get the value as it was sent. */
function withoutOverrides(shape: Shape | undefined): Shape | undefined {
  const { clean, toValue, hasChanged } = Field.prototype;
  if (!(shape instanceof Field)) return shape;
  return shape.clean === clean && shape.toValue === toValue && shape.hasChanged === hasChanged ? shape : undefined;
}

function readFile(literal: Literal, field: FileShape, undo: Undo[] | undefined): unknown {
  // A comma is no digit, so the first one ends the header of a Data URI.
  const start = literal.subarray(0, LONGEST_HEADER).indexOf(44) + 1;
  const digits = literal.subarray(start);
  return field.$fromBase64?.(textOf(literal.subarray(0, start)), digits.length, () => decode(digits, undo));
}

/** Decodes over the digits themselves if there is a way to `undo` that. They are as they were if it fails. */
function decode(digits: Bytes, undo: Undo[] | undefined): Bytes | undefined {
  const packed = undo ? pack(digits) : 0;
  const rest = digits.subarray(packed);
  const start = packed * 0.75;
  // `unpack` restores only the digits that were packed, so the rest must fit in the room that those have left.
  const inPlace = rest.length * 3 <= packed;
  const target = inPlace ? digits : new Uint8Array(Math.ceil(digits.length * 0.75));
  const decodeRest = (urlSafe: boolean): number | undefined =>
    decodePieces(piecesOf(rest, PIECE), target.subarray(start), urlSafe);
  const size = decodeRest(false) ?? (packed ? undefined : decodeRest(true));
  if (inPlace && size !== undefined) {
    undo?.push((buffer) => unpack(new Uint8Array(buffer, digits.byteOffset), packed));
  } else {
    if (!inPlace) target.set(digits.subarray(0, start));
    unpack(digits, packed);
  }
  return size === undefined ? size : target.subarray(0, start + size);
}
