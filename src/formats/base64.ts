import type { Bytes } from '../request/bytes.ts';

interface NativeDecoder {
  setFromBase64?(text: string, options: { alphabet: 'base64' | 'base64url' }): { written: number };
}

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
  const bytes = new Uint8Array(Math.floor(text.length * 0.75) + 3);
  // Both decoders report bad text only by throwing.
  try {
    return bytes.subarray(0, decodeInto(bytes, text, false));
  } catch {
    try {
      return bytes.subarray(0, decodeInto(bytes, text, true));
    } catch {
      return undefined;
    }
  }
}

/** Gives the number of bytes written, and throws for bad text. */
export function decodeInto(bytes: Bytes & NativeDecoder, text: string, urlSafe: boolean): number {
  // `Uint8Array.fromBase64` would make the bytes twice, on Deno and Bun.
  if (bytes.setFromBase64) return bytes.setFromBase64(text, { alphabet: urlSafe ? 'base64url' : 'base64' }).written;
  if (urlSafe && /[+/]/.test(text)) throw new SyntaxError('The two alphabets are mixed.');
  // `atob` gives a string as large as the file, so the text goes through it in pieces, each a whole number of groups.
  const compact = SPACES.some((space) => text.includes(space)) ? text.replace(/[\n\r \t\f]+/g, '') : text;
  let size = 0;
  for (let at = 0; at < compact.length; at += 32_768) {
    const piece = compact.slice(at, at + 32_768);
    const binary = atob(urlSafe ? piece.replaceAll('-', '+').replaceAll('_', '/') : piece);
    if (size % 3 !== 0) throw new SyntaxError('Padding stands inside the text.');
    copyBinary(binary, bytes, size);
    size += binary.length;
  }
  return size;
}

function copyBinary(binary: string, bytes: Bytes, offset: number): void {
  for (let index = 0; index < binary.length; index++) bytes[offset + index] = binary.charCodeAt(index);
}
