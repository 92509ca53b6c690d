import type { Bytes } from './bytes.ts';
import { countOf } from './text.ts';

interface NativeDecoder {
  setFromBase64?(text: string, options: { alphabet: 'base64' | 'base64url' }): { written: number };
}

/** The most characters that `atob` gets at once. */
const PIECE = 32_768;

const SPACES = ['\n', '\r', ' ', '\t', '\f'];

/** The size that the text decodes to, if it is valid. It allocates nothing. */
export function decodedSize(text: string): number {
  let digits = text.length;
  for (const skipped of [...SPACES, '=']) digits -= countOf(skipped, text);
  return Math.floor((digits * 3) / 4);
}

/** Decodes standard or URL-safe BASE64, padded or not, and wrapped or not. Undefined if it is neither. */
export function decodeBase64(text: string): Bytes | undefined {
  const urlSafe = text.includes('-') || text.includes('_');
  if (urlSafe && (text.includes('+') || text.includes('/'))) return undefined;
  // With no room to spare, the native decoder would stop before a last, faulty digit.
  const bytes: Bytes & NativeDecoder = new Uint8Array(Math.floor(text.length * 0.75) + 3);
  try {
    // `Uint8Array.fromBase64` would make the bytes twice, on Deno and Bun.
    const size = bytes.setFromBase64
      ? bytes.setFromBase64(text, { alphabet: urlSafe ? 'base64url' : 'base64' }).written
      : decodeWithAtob(text, bytes, urlSafe);
    return bytes.subarray(0, size);
  } catch {
    // Both decoders report bad text only by throwing.
    return undefined;
  }
}

/** Gives the number of bytes written. `atob` makes a string as large as its result, so it gets the text in pieces. */
function decodeWithAtob(text: string, bytes: Bytes, urlSafe: boolean): number {
  let size = 0;
  let rest = '';
  for (let at = 0; at < text.length; at += PIECE) {
    const digits = rest + text.slice(at, at + PIECE).replace(/[\n\r \t\f]+/g, '');
    // A group that gave fewer than three bytes was padded, and must be the last.
    if (digits && size % 3 !== 0) throw new SyntaxError();
    // Four digits make three bytes, so an incomplete group waits for the next piece.
    const end = at + PIECE < text.length ? digits.length - (digits.length % 4) : digits.length;
    const groups = digits.slice(0, end);
    size = writeBinary(atob(urlSafe ? groups.replaceAll('-', '+').replaceAll('_', '/') : groups), bytes, size);
    rest = digits.slice(end);
  }
  return size;
}

/** Gives the offset after the last byte written. */
function writeBinary(binary: string, bytes: Bytes, start: number): number {
  for (let index = 0; index < binary.length; index++) bytes[start + index] = binary.charCodeAt(index);
  return start + binary.length;
}
