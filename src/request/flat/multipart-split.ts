// Cuts a multipart body (RFC 2046) into its parts. Lines may end in CR LF, or in a line feed alone.

import * as messages from '../../errors/messages.ts';
import { CR, LF, MINUS, SPACE, TAB } from '../../formats/ascii.ts';
import { type Bytes, hasAt } from '../../formats/bytes.ts';
import { Refusal } from '../refusal.ts';

export const LONGEST_HEADERS = 8192;
/** RFC 2046 allows 70 characters. Without some limit, a search for the boundary would take more than linear time. */
const LONGEST_BOUNDARY = 1000;

/** A form without entries is a closing delimiter, with a few line ends and perhaps a byte-order mark. No part is so short. */
const ROOM_IN_EMPTY_FORM = 16;

export interface RawPart {
  readonly headers: Bytes;
  readonly content: Bytes;
}

export function delimiterOf(boundary: string | undefined): Bytes {
  if (!boundary || boundary.length > LONGEST_BOUNDARY) throw new Refusal(400, messages.noBoundary);
  return new TextEncoder().encode(`--${boundary}`);
}

export function* splitParts(bytes: Bytes, boundary: string | undefined): Generator<RawPart> {
  const delimiter = delimiterOf(boundary);
  let at = firstDelimiter(bytes, delimiter);
  if (at < 0) throw new Refusal(400, messages.otherBoundary);
  if (isClosing(bytes, at + delimiter.length) && bytes.length > delimiter.length + ROOM_IN_EMPTY_FORM)
    throw new Refusal(400, messages.noPart);
  for (let part = 1; !isClosing(bytes, at + delimiter.length); part++) {
    const start = endOfLine(bytes, at + delimiter.length);
    const usesCr = bytes[start - 2] === CR;
    at = nextDelimiter(bytes, delimiter, start - 1, usesCr);
    if (at < 0) throw new Refusal(400, messages.unclosedMultipart);
    const contentStart = endOfHeaders(bytes, start, Math.min(at, start + LONGEST_HEADERS + 2));
    if (contentStart < 0) throw new Refusal(400, messages.endlessHeaders, { part, max: LONGEST_HEADERS });
    yield {
      headers: bytes.subarray(start, contentStart),
      content: bytes.subarray(contentStart, Math.max(endOfContent(bytes, at, usesCr), contentStart)),
    };
  }
}

/** The line break before a delimiter is not content. Where lines end in a line feed alone, a CR before it is content. */
export function endOfContent(bytes: Bytes, at: number, usesCr: boolean): number {
  return at - (usesCr && bytes[at - 2] === CR ? 2 : 1);
}

/** The first delimiter need not start a line: a byte-order mark or spaces may stand before it. */
export function firstDelimiter(bytes: Bytes, delimiter: Bytes): number {
  let at = bytes.indexOf(MINUS);
  while (at >= 0 && !isDelimiter(bytes, delimiter, at)) at = bytes.indexOf(MINUS, at + 1);
  return at;
}

function nextDelimiter(bytes: Bytes, delimiter: Bytes, from: number, usesCr: boolean): number {
  for (let feed = bytes.indexOf(LF, from); feed >= 0; feed = bytes.indexOf(LF, feed + 1)) {
    if (endsPart(bytes, delimiter, feed, usesCr)) return feed + 1;
  }
  return -1;
}

/** In a body of CR LF lines, a delimiter after a bare line feed is content, unless a part's headers or the end follow. */
export function endsPart(bytes: Bytes, delimiter: Bytes, feed: number, usesCr: boolean): boolean {
  return (
    isDelimiter(bytes, delimiter, feed + 1) &&
    (!usesCr || bytes[feed - 1] === CR || isFollowedByPartOrEnd(bytes, feed + 1 + delimiter.length))
  );
}

function isFollowedByPartOrEnd(bytes: Bytes, at: number): boolean {
  const next = String.fromCharCode(...bytes.subarray(at, at + 32));
  return /^\s*content-/i.test(next) || (at + 32 >= bytes.length && /^--\s*$/.test(next));
}

/** A line that merely starts with the boundary is content. */
function isDelimiter(bytes: Bytes, delimiter: Bytes, at: number): boolean {
  if (!hasAt(bytes, at, delimiter)) return false;
  return isClosing(bytes, at + delimiter.length) || endOfLine(bytes, at + delimiter.length) >= 0;
}

export function isClosing(bytes: Bytes, at: number): boolean {
  return bytes[at] === MINUS && bytes[at + 1] === MINUS;
}

/** The start of the next line, if nothing but spaces is left of this one; else -1. */
export function endOfLine(bytes: Bytes, from: number): number {
  let at = from;
  while (bytes[at] === SPACE || bytes[at] === TAB) at++;
  if (bytes[at] === CR) at++;
  return bytes[at] === LF ? at + 1 : -1;
}

/** The place after the first blank line, if that is within `limit`; else -1. */
export function endOfHeaders(bytes: Bytes, start: number, limit: number): number {
  for (let line = start; line > 0 && line < limit; line = bytes.indexOf(LF, line) + 1) {
    if (bytes[line] === LF) return line + 1;
    if (bytes[line] === CR && bytes[line + 1] === LF) return line + 2;
  }
  return -1;
}
