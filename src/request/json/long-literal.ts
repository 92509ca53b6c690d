// From the bytes of a long JSON string to its value, with no second string of its size on the way.
import { BACKSLASH, LAST_ASCII, LOWER_U, QUOTE, SPACE } from '../../formats/ascii.ts';
import { release } from '../../formats/bytes.ts';
import { LONGEST_HEADER } from '../../formats/data-uri.ts';
import { hexByte } from '../../formats/escapes.ts';
import { decodeUtf8 } from '../text.ts';

/** What may follow a backslash, and what each stands for. */
const ESCAPES = '"\\/bfnrt';
const MEANINGS = '"\\/\b\f\n\r\t';

/** Takes a literal with its quotes. Undefined if it is faulty, or has an escape for more than ASCII. */
export function readLiteral(literal: Uint8Array): string | undefined {
  if (literal.at(-1) !== QUOTE) return undefined;
  const content = literal.subarray(1, -1);
  if (!content.includes(BACKSLASH)) {
    const text = decodeWithHeader(content);
    return /[^ -\uffff]/.test(text) ? undefined : text;
  }
  // In BASE64, PHP escapes each `/`, .NET each `+`, and MIME wraps the lines. Unlike a string, a buffer can be freed at once.
  const buffer = new Uint8Array(content.length);
  const plain = unescapeInto(buffer, content);
  const text = plain && decodeWithHeader(plain);
  release(buffer);
  return text;
}

/** Gives the part of the buffer that it has filled. */
function unescapeInto(buffer: Uint8Array, content: Uint8Array): Uint8Array | undefined {
  let size = 0;
  for (let at = 0; at < content.length; at++) {
    let byte = content[at] as number;
    if (byte < SPACE) return undefined;
    if (byte === BACKSLASH) {
      byte = escapedCode(content, ++at);
      if (Number.isNaN(byte) || byte > LAST_ASCII) return undefined;
      if (content[at] === LOWER_U) at += 4;
    }
    buffer[size++] = byte;
  }
  return buffer.subarray(0, size);
}

/** Reads what follows a backslash. NaN if that is no escape. */
function escapedCode(content: Uint8Array, at: number): number {
  if (content[at] === LOWER_U) return hexByte(content, at + 1) * 256 + hexByte(content, at + 3);
  return MEANINGS.charCodeAt(ESCAPES.indexOf(String.fromCharCode(content[at] as number)));
}

/** workerd takes many times the memory for text that is not all ASCII, so a file's name is decoded apart from its data. */
function decodeWithHeader(bytes: Uint8Array): string {
  const cut = bytes.subarray(0, LONGEST_HEADER).findLastIndex((byte) => byte > LAST_ASCII) + 1;
  // A character may go on past the end of the header.
  if (cut === LONGEST_HEADER) return decodeUtf8(bytes);
  return decodeUtf8(bytes.subarray(0, cut)) + decodeUtf8(bytes.subarray(cut));
}
