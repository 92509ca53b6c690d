import type { Bytes } from '../request/read-body.ts';

const native = (Uint8Array as { fromBase64?: (text: string, options?: { alphabet: string }) => Bytes }).fromBase64;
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
  // Both decoders report bad text only by throwing.
  try {
    return decodeAs(text, false);
  } catch {
    try {
      return /[+/]/.test(text) ? undefined : decodeAs(text, true);
    } catch {
      return undefined;
    }
  }
}

function decodeAs(text: string, urlSafe: boolean): Bytes {
  if (native) return urlSafe ? native(text, { alphabet: 'base64url' }) : native(text);
  // `atob` gives a string as large as the file, so the text goes through it in pieces, each a whole number of groups.
  const compact = SPACES.some((space) => text.includes(space)) ? text.replace(/[\n\r \t\f]+/g, '') : text;
  const bytes = new Uint8Array(Math.floor((compact.length * 3) / 4));
  let size = 0;
  for (let at = 0; at < compact.length; at += 32_768) {
    const piece = compact.slice(at, at + 32_768);
    const binary = atob(urlSafe ? piece.replaceAll('-', '+').replaceAll('_', '/') : piece);
    if (size % 3 !== 0) throw new SyntaxError('Padding stands inside the text.');
    copyBinary(binary, bytes, size);
    size += binary.length;
  }
  return bytes.subarray(0, size);
}

function copyBinary(binary: string, bytes: Bytes, offset: number): void {
  for (let index = 0; index < binary.length; index++) bytes[offset + index] = binary.charCodeAt(index);
}
