import { BACKSLASH, COLON, QUOTE, SPACE } from '../../formats/ascii.ts';
import { decodeUtf8 } from '../text.ts';
import { readLiteral } from './long-literal.ts';

/** The size in bytes from which a string is decoded by itself. */
const LONG = 65_536;

/** JSON text in which placeholders stand for the long strings. */
export interface Outline {
  readonly text: string;
  /** Each long string by its placeholder. */
  readonly strings: ReadonlyMap<unknown, string>;
}

/**
 * Decodes the long strings of UTF-8 JSON, such as files, apart from the rest. Undefined if it has none. As part of one
 * text, a file would be held twice, and at two bytes a character if any other value has a letter beyond Latin-1.
 */
export function setLongStringsApart(bytes: Uint8Array): Outline | undefined {
  if (!hasLongStretchWithoutQuote(bytes)) return undefined;
  const strings = new Map<unknown, string>();
  let text = '';
  let copied = 0;
  for (const [start, end] of longValues(bytes)) {
    const value = readLiteral(bytes.subarray(start, end));
    // A literal that gives no value stays in the text, for `JSON.parse` to read or refuse.
    if (value === undefined) continue;
    const placeholder = crypto.randomUUID();
    strings.set(placeholder, value);
    text += `${decodeUtf8(bytes.subarray(copied, start))}"${placeholder}"`;
    copied = end;
  }
  if (strings.size === 0) return undefined;
  return { text: (text + decodeUtf8(bytes.subarray(copied))).replace(/^\ufeff/, ''), strings };
}

/** Takes samples, which spares a body of many short strings a visit to each. */
function hasLongStretchWithoutQuote(bytes: Uint8Array): boolean {
  const step = LONG / 2;
  for (let at = step; at + step <= bytes.length; at += step) {
    if (!bytes.subarray(at, at + step).includes(QUOTE)) return true;
  }
  return false;
}

/** The ranges of the long string literals that are not keys, with their quotes. */
function* longValues(bytes: Uint8Array): Generator<[start: number, end: number]> {
  let start = bytes.indexOf(QUOTE);
  while (start >= 0) {
    const end = endOfLiteral(bytes, start);
    if (end - start >= LONG && !isFollowedByColon(bytes, end)) yield [start, end];
    start = bytes.indexOf(QUOTE, end);
  }
}

function endOfLiteral(bytes: Uint8Array, start: number): number {
  for (let at = bytes.indexOf(QUOTE, start + 1); at >= 0; at = bytes.indexOf(QUOTE, at + 1)) {
    let backslashes = 0;
    while (bytes[at - backslashes - 1] === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at + 1;
  }
  return bytes.length;
}

function isFollowedByColon(bytes: Uint8Array, start: number): boolean {
  return bytes.subarray(start).find((byte) => byte > SPACE) === COLON;
}
