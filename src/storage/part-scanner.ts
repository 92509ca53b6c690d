// Finds the parts of a multipart body while it arrives. The rules for delimiters and headers are in
// `multipart-split.ts`. This file only makes sure that those rules have enough bytes to look at.

import { CR, LF, SPACE, TAB } from '../formats/ascii.ts';
import { type Bytes, SMALL } from '../formats/bytes.ts';
import {
  endOfContent,
  endOfHeaders,
  endOfLine,
  endsPart,
  firstDelimiter,
  isClosing,
  LONGEST_HEADERS,
} from '../request/flat/multipart-split.ts';
import { tooLarge } from '../request/read-stream.ts';
import type { Window } from './window.ts';

/** More bytes than those rules read after a delimiter, not counting spaces and tabs. */
const LOOKAHEAD = 40;

/** A part up to this size is seen whole, with its headers, in the first window. */
const SMALL_PART = 49_152;

export interface PartStart {
  readonly headers: Bytes;
  /** All its content, if that is small. */
  readonly content: Bytes | undefined;
}

export class PartScanner {
  readonly #window: Window;
  readonly #delimiter: Bytes;
  /** Gets all that is not a part's content. */
  readonly #keep: (bytes: Bytes) => void;
  /** By the last byte that is looked at, how far a search may skip (Horspool). */
  readonly #skips: Uint16Array;
  readonly #maxBytes: number;
  #usesCr = true;
  #isInPart = false;
  /** The bytes from the end of a part's content to the next delimiter. */
  #lineBreak = 0;
  /** Whether the rest of the body has no part that we can find. The parser of whole bodies will say why. */
  #isOver = false;

  constructor(window: Window, delimiter: Bytes, keep: (bytes: Bytes) => void, maxBytes: number) {
    this.#maxBytes = maxBytes;
    this.#window = window;
    this.#delimiter = delimiter;
    this.#keep = keep;
    const pattern = [LF, ...delimiter];
    this.#skips = new Uint16Array(256).fill(pattern.length);
    for (const [index, byte] of pattern.slice(0, -1).entries()) this.#skips[byte] = pattern.length - 1 - index;
  }

  async start(): Promise<void> {
    await this.#window.fill(SMALL);
    const at = firstDelimiter(this.#window.bytes, this.#delimiter);
    if (at < 0) this.#isOver = true;
    else this.#keep(this.#window.take(at));
  }

  /** Goes from a delimiter to the content of its part. The result is valid until the next call of any method. */
  async nextPart(): Promise<PartStart | undefined> {
    const window = this.#window;
    const { length } = this.#delimiter;
    if (this.#isOver || isClosing(window.bytes, length)) return undefined;
    const start = endOfLine(window.bytes, length);
    this.#usesCr = window.bytes[start - 2] === CR;
    // The line feed stays, as the next delimiter may follow it at once.
    this.#keep(window.take(start - 1));
    const { at } = await this.#search(true);
    const contentStart = endOfHeaders(
      window.bytes,
      1,
      Math.min(at < 0 ? Number.POSITIVE_INFINITY : at, LONGEST_HEADERS + 3),
    );
    if (contentStart < 0) return undefined;
    const size =
      at < 0 ? Number.POSITIVE_INFINITY : Math.max(0, endOfContent(window.bytes, at, this.#usesCr) - contentStart);
    const head = window.take(contentStart);
    this.#keep(head);
    this.#isInPart = size > SMALL_PART;
    if (this.#isInPart) return { headers: head.subarray(1), content: undefined };
    this.#lineBreak = at - contentStart - size;
    return { headers: head.subarray(1), content: window.take(size) };
  }

  /** The next piece of a large part's content, or undefined at its end. It is valid until the next call. */
  async nextContent(): Promise<Bytes | undefined> {
    if (!this.#isInPart) return undefined;
    const window = this.#window;
    const { at, decided } = await this.#search(false);
    if (at < 0 && !window.hasEnded) return window.take(decided - 1);
    this.#isInPart = false;
    this.#isOver = at < 0;
    const end = at < 0 ? window.bytes.length : endOfContent(window.bytes, at, this.#usesCr);
    this.#lineBreak = at < 0 ? 0 : at - end;
    return window.take(end);
  }

  /** Whether the body has ended inside a part. */
  get isUnclosed(): boolean {
    return this.#isOver;
  }

  /** Goes from the end of a part's content to the delimiter. */
  endPart(): void {
    this.#keep(this.#window.take(this.#lineBreak));
  }

  /** Keeps whatever is left. */
  async finish(): Promise<void> {
    const window = this.#window;
    do {
      await window.fill(SMALL);
      this.#keep(window.take(window.bytes.length));
    } while (!window.hasEnded);
  }

  /**
   * Finds the next delimiter, or else how many bytes are `decided` to have none. The window is refilled only when needed,
   * because that moves its bytes. With `isFirst`, the answer covers at least a part's headers and a small content.
   */
  async #search(isFirst: boolean): Promise<{ at: number; decided: number }> {
    const window = this.#window;
    const least = isFirst ? LONGEST_HEADERS + SMALL_PART + LOOKAHEAD : SMALL / 2;
    for (;;) {
      const found = this.#scan(window.bytes, window.hasEnded);
      if (found.at >= 0 || found.decided >= least || window.hasEnded) return found;
      const { length } = window.bytes;
      // Only spaces after a delimiter can leave a full window undecided.
      if (length > SMALL * 4 + this.#maxBytes) throw tooLarge(this.#maxBytes);
      await window.fill(length < SMALL ? SMALL : length * 2);
    }
  }

  #scan(bytes: Bytes, hasEnded: boolean): { at: number; decided: number } {
    const [delimiter, skips] = [this.#delimiter, this.#skips];
    const { length } = delimiter;
    const decided = hasEnded ? bytes.length : Math.max(0, bytes.length - length - LOOKAHEAD);
    for (
      let feed = 0;
      feed < decided && feed + length < bytes.length;
      feed += skips[bytes[feed + length] as number] as number
    ) {
      if (bytes[feed] !== LF || !startsWith(bytes, feed + 1, delimiter)) continue;
      let end = feed + 1 + length;
      while (bytes[end] === SPACE || bytes[end] === TAB) end++;
      if (!hasEnded && end + 2 > bytes.length) return { at: -1, decided: feed };
      if (endsPart(bytes, delimiter, feed, this.#usesCr)) return { at: feed + 1, decided };
    }
    return { at: -1, decided };
  }
}

/** A comparison stops at the next line feed at the latest, so the whole search takes linear time. */
function startsWith(bytes: Bytes, start: number, wanted: Bytes): boolean {
  for (let index = 0; index < wanted.length; index++) if (bytes[start + index] !== wanted[index]) return false;
  return true;
}
