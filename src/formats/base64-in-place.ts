// Decodes BASE64 over its own bytes, and back.
import type { Bytes } from '../request/bytes.ts';
import { decodeInto, PIECE } from './base64.ts';

const BYTES = PIECE * 0.75;

/**
 * Decodes the start of `digits` over itself, as far as that can be undone: while the text is whole groups of the
 * standard alphabet and nothing else. It gives the number of digits done.
 */
export function pack(digits: Bytes): number {
  const scratch = new Uint8Array(BYTES);
  const decodePiece = 'setFromBase64' in scratch ? nativeDecoder() : tableDecoder();
  let done = 0;
  while (done + PIECE <= digits.length && decodePiece(digits.subarray(done, done + PIECE), scratch)) {
    digits.set(scratch, done * 0.75);
    done += PIECE;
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
  for (let at = 0, to = 0; at < PIECE; at += 4) {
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
  for (let at = done - PIECE; at >= 0; at -= PIECE) {
    const piece: Bytes & { toBase64?(): string } = digits.subarray(at * 0.75, at * 0.75 + BYTES);
    const text = piece.toBase64?.() ?? btoa(Reflect.apply(String.fromCharCode, undefined, piece));
    new TextEncoder().encodeInto(text, digits.subarray(at, at + PIECE));
  }
}
