// BASE64 that is too long to be made into one string.
import type { Bytes } from '../request/bytes.ts';
import { decodeInto } from './base64.ts';

const DIGITS = 32_768;
const BYTES = 24_576;

/**
 * Decodes the start of `digits` over itself, as far as that can be undone: while the text is whole groups of the
 * standard alphabet and nothing else. It gives the number of digits done.
 */
export function pack(digits: Bytes): number {
  const scratch = new Uint8Array(BYTES);
  const decodePiece = 'setFromBase64' in scratch ? nativeDecoder() : tableDecoder();
  let done = 0;
  while (done + DIGITS <= digits.length && decodePiece(digits.subarray(done, done + DIGITS), scratch)) {
    digits.set(scratch, done * 0.75);
    done += DIGITS;
  }
  return done;
}

/** Gives false if the piece has anything but digits. */
type PieceDecoder = (piece: Bytes, into: Bytes) => boolean;

function nativeDecoder(): PieceDecoder {
  const decoder = new TextDecoder();
  return (piece, into) => {
    try {
      return decodeInto(into, decoder.decode(piece), false) === BYTES;
    } catch {
      return false;
    }
  };
}

/** `atob` is slower than this, and its strings would be garbage of twice the file's size. */
function tableDecoder(): PieceDecoder {
  const values = new Int8Array(256).fill(-1);
  for (let value = 0; value < 64; value++) values[btoa(String.fromCharCode(value << 2)).charCodeAt(0)] = value;
  return (piece, into) => decodeGroups(values, piece, into);
}

function decodeGroups(values: Int8Array, piece: Bytes, into: Bytes): boolean {
  const valueAt = (at: number): number => values[piece[at] as number] as number;
  let all = 0;
  for (let at = 0, to = 0; at < DIGITS; at += 4) {
    const group = (valueAt(at) << 18) | (valueAt(at + 1) << 12) | (valueAt(at + 2) << 6) | valueAt(at + 3);
    all |= group;
    into[to++] = group >> 16;
    into[to++] = group >> 8;
    into[to++] = group;
  }
  return all >= 0;
}

/** Undoes `pack`. It goes backwards, so that no byte is overwritten before it is read. */
export function unpack(digits: Bytes, done: number): void {
  for (let at = done - DIGITS; at >= 0; at -= DIGITS) {
    const piece: Bytes & { toBase64?(): string } = digits.subarray(at * 0.75, at * 0.75 + BYTES);
    const text = piece.toBase64?.() ?? btoa(Reflect.apply(String.fromCharCode, undefined, piece));
    new TextEncoder().encodeInto(text, digits.subarray(at, at + DIGITS));
  }
}

/** Decodes the pieces of one text into `target`, and gives the size. Undefined if they are not BASE64, or throw. */
export function decodePieces(pieces: Iterable<string>, target: Bytes, urlSafe: boolean): number | undefined {
  const scratch = new Uint8Array(DIGITS);
  let size = 0;
  let rest = '';
  const decode = (text: string): void => {
    if (text && size % 3 !== 0) throw new SyntaxError('Padding stands inside the text.');
    const length = decodeInto(scratch, text, urlSafe);
    target.set(scratch.subarray(0, length), size);
    size += length;
  };
  try {
    for (const piece of pieces) {
      const text = rest + piece.replace(/[\n\r \t\f]+/g, '');
      const whole = text.length - (text.length % 4);
      decode(text.slice(0, whole));
      rest = text.slice(whole);
    }
    decode(rest);
    return size;
  } catch {
    return undefined;
  }
}
