import type { Bytes } from './bytes.ts';

interface NativeDecoder {
  setFromBase64?(text: string, options: { alphabet: 'base64' | 'base64url' }): { written: number };
}

/** The most characters that one piece of a long text may have. */
export const PIECE = 32_768;

const SPACES = ['\n', '\r', ' ', '\t', '\f'];

/** The size that the text decodes to, if it is valid. It allocates nothing. */
export function decodedSize(text: string): number {
  let digits = text.length;
  for (const skipped of [...SPACES, '=']) {
    for (let at = text.indexOf(skipped); at >= 0; at = text.indexOf(skipped, at + 1)) digits--;
  }
  return Math.floor((digits * 3) / 4);
}

/** Decodes standard or URL-safe BASE64, padded or not, and wrapped or not. Undefined if it is neither. */
export function decodeBase64(text: string): Bytes | undefined {
  // With no room to spare, the native decoder would stop before a last, faulty digit.
  const bytes: Bytes & NativeDecoder = new Uint8Array(Math.floor(text.length * 0.75) + 3);
  const decode = (urlSafe: boolean): number | undefined => {
    // `atob` gives a string as large as the file, so the text goes through it in pieces.
    if (!bytes.setFromBase64) return decodePieces(slicesOf(text), bytes, urlSafe);
    try {
      return decodeInto(bytes, text, urlSafe);
    } catch {
      return undefined;
    }
  };
  const size = decode(false) ?? decode(true);
  return size === undefined ? undefined : bytes.subarray(0, size);
}

function* slicesOf(text: string): Generator<string> {
  for (let at = 0; at < text.length; at += PIECE) yield text.slice(at, at + PIECE);
}

/** Decodes the pieces of one text into `target`, and gives the size. Undefined if they are not BASE64, or throw. */
export function decodePieces(pieces: Iterable<string>, target: Bytes, urlSafe: boolean): number | undefined {
  const scratch = new Uint8Array(PIECE);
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

/** Gives the number of bytes written. Both decoders report bad text only by throwing. */
export function decodeInto(bytes: Bytes & NativeDecoder, text: string, urlSafe: boolean): number {
  // `Uint8Array.fromBase64` would make the bytes twice, on Deno and Bun.
  if (bytes.setFromBase64) return bytes.setFromBase64(text, { alphabet: urlSafe ? 'base64url' : 'base64' }).written;
  if (urlSafe && /[+/]/.test(text)) throw new SyntaxError('The two alphabets are mixed.');
  const binary = atob(urlSafe ? text.replaceAll('-', '+').replaceAll('_', '/') : text);
  copyBinary(binary, bytes);
  return binary.length;
}

function copyBinary(binary: string, bytes: Bytes): void {
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
}
