// Bytes that are written as a sign and two hexadecimal digits: `%C3` in URLs, and `=C3` in mail.
import { EQUALS, PERCENT } from './ascii.ts';
import type { Bytes } from './bytes.ts';

function hexDigit(byte = 0): number {
  return Number.parseInt(String.fromCharCode(byte), 16);
}

/** The value of the two hexadecimal digits from `at` on, or NaN. */
export function hexByte(bytes: Uint8Array, at: number): number {
  return hexDigit(bytes[at]) * 16 + hexDigit(bytes[at + 1]);
}

/** Undoes the escapes in place. A sign that starts none stays as it is. */
function unescapeBytes(bytes: Bytes, sign: number): Bytes {
  let size = 0;
  for (let at = 0; at < bytes.length; at++) {
    const escaped = bytes[at] === sign ? hexByte(bytes, at + 1) : Number.NaN;
    bytes[size++] = Number.isNaN(escaped) ? (bytes[at] as number) : escaped;
    if (!Number.isNaN(escaped)) at += 2;
  }
  return bytes.subarray(0, size);
}

export function percentDecode(text: string): Bytes {
  return unescapeBytes(new TextEncoder().encode(text), PERCENT);
}

/** Writes bytes as ASCII, with an escape for each that is not. */
function escapeHighBytes(bytes: Bytes, sign: number): string {
  const ascii = new Uint8Array(bytes.length + 2 * bytes.reduce((count, byte) => count + Number(byte > 0x7f), 0));
  let size = 0;
  for (const byte of bytes) {
    const digits = byte > 0x7f ? byte.toString(16) : '';
    ascii[size++] = digits ? sign : byte;
    for (const digit of digits) ascii[size++] = digit.charCodeAt(0);
  }
  return new TextDecoder().decode(ascii);
}

export function percentEncodeHighBytes(bytes: Bytes): string {
  return escapeHighBytes(bytes, PERCENT);
}

/** Decodes RFC 2045's quoted-printable, in which `=` at the end of a line joins it to the next. */
export function decodeQuotedPrintable(bytes: Bytes): Bytes | undefined {
  const text = escapeHighBytes(bytes, EQUALS).replace(/=[ \t]{0,76}(\r?\n|$)/g, '');
  return /=(?![\da-f]{2})/i.test(text) ? undefined : unescapeBytes(new TextEncoder().encode(text), EQUALS);
}
