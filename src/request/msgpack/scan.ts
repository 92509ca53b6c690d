import { decodeTimestampToTimeSpec, EXT_TIMESTAMP } from '@msgpack/msgpack';
import * as messages from '../../errors/messages.ts';
import { hasAt } from '../../formats/bytes.ts';
import type { Budget } from '../budget.ts';
import { malformed, Refusal } from '../refusal.ts';
import { decodeUtf8 } from '../text.ts';
import { isValidUtf8 } from '../utf8.ts';
import * as heads from './heads.ts';

/** Stands for the key `__proto__`, which the decoder refuses. No client can send it, as UTF-8 has no lone surrogates. */
export const PROTO_STAND_IN = '\ud800';

const PROTO = /* @__PURE__ */ new TextEncoder().encode('__proto__');
const BYTE_ORDER_MARK = /* @__PURE__ */ new TextEncoder().encode('\ufeff');
const TIMESTAMP_SIZES = [4, 8, 12];

export interface Span {
  readonly start: number;
  readonly size: number;
}

/** What a value is, as far as that decides whether it may be a key. */
type Kind = 'text' | 'number' | 'other';

/**
 * The pass before `@msgpack/msgpack`, which allocates what a header claims, has no depth limit and lets broken UTF-8
 * through. It charges the budget, refuses what is malformed, and reads the few values that the decoder would change.
 */
export class Scan {
  /** The value of each extension and of each masked span, in the order of the bytes. */
  readonly extensions: unknown[] = [];
  /** The values that the decoder must take from `extensions`, although they were not sent as such. */
  readonly masked: Span[] = [];
  hasProtoKey = false;

  readonly #bytes: Uint8Array;
  readonly #budget: Budget;
  #at = 0;

  constructor(bytes: Uint8Array, budget: Budget) {
    this.#bytes = bytes;
    this.#budget = budget;
  }

  run(): this {
    this.#budget.spend(1, 0);
    this.#value(1, false);
    expect(this.#at === this.#bytes.length);
    return this;
  }

  #value(depth: number, isKey: boolean): Kind {
    const start = this.#skip(1);
    const head = this.#bytes[start] as number;
    if (head < heads.FIXMAP || head >= heads.NEGATIVE_FIXINT) return 'number';
    if (head < heads.FIXARRAY) return this.#map(head - heads.FIXMAP, depth);
    if (head < heads.FIXSTR) return this.#list(head - heads.FIXARRAY, depth);
    if (head < heads.NIL) return this.#text(start, head - heads.FIXSTR, isKey);
    // biome-ignore format: a table reads best with one row a line
    switch (head) {
      case heads.NIL: case heads.FALSE: case heads.TRUE: return 'other';
      case heads.UINT_8: case heads.INT_8: return this.#number(1);
      case heads.UINT_16: case heads.INT_16: return this.#number(2);
      case heads.UINT_32: case heads.INT_32: case heads.FLOAT_32: return this.#number(4);
      case heads.FLOAT_64: return this.#number(8);
      case heads.UINT_64: case heads.INT_64: return this.#integer64(start, head === heads.INT_64);
      case heads.STR_8: return this.#text(start, this.#unsigned(1), isKey);
      case heads.STR_16: return this.#text(start, this.#unsigned(2), isKey);
      case heads.STR_32: return this.#text(start, this.#unsigned(4), isKey);
      case heads.ARRAY_16: return this.#list(this.#unsigned(2), depth);
      case heads.ARRAY_32: return this.#list(this.#unsigned(4), depth);
      case heads.MAP_16: return this.#map(this.#unsigned(2), depth);
      case heads.MAP_32: return this.#map(this.#unsigned(4), depth);
      case heads.BIN_8: return this.#binary(this.#unsigned(1));
      case heads.BIN_16: return this.#binary(this.#unsigned(2));
      case heads.BIN_32: return this.#binary(this.#unsigned(4));
      case heads.EXT_8: return this.#extension(this.#unsigned(1));
      case heads.EXT_16: return this.#extension(this.#unsigned(2));
      case heads.EXT_32: return this.#extension(this.#unsigned(4));
      case heads.FIXEXT_1: return this.#extension(1);
      case heads.FIXEXT_2: return this.#extension(2);
      case heads.FIXEXT_4: return this.#extension(4);
      case heads.FIXEXT_8: return this.#extension(8);
      case heads.FIXEXT_16: return this.#extension(16);
      default: throw malformed('MessagePack');
    }
  }

  #list(length: number, depth: number): Kind {
    this.#budget.open(length, depth);
    for (let index = 0; index < length; index++) this.#value(depth + 1, false);
    return 'other';
  }

  #map(length: number, depth: number): Kind {
    this.#budget.open(length, depth);
    for (let index = 0; index < length; index++) {
      expect(this.#value(depth + 1, true) !== 'other');
      this.#value(depth + 1, false);
    }
    return 'other';
  }

  #text(start: number, size: number, isKey: boolean): Kind {
    const bytes = this.#bytes;
    const from = this.#skip(size);
    if (!isValidUtf8(bytes, from, this.#at)) throw new Refusal(400, messages.badText, { charset: 'UTF-8' });
    if (isKey && size === PROTO.length && hasAt(bytes, from, PROTO)) {
      this.hasProtoKey = true;
      this.#mask(start, PROTO_STAND_IN);
    } else if (size > 0 && hasAt(bytes, from, BYTE_ORDER_MARK)) {
      // The decoder drops the mark from a long string.
      this.#mask(start, decodeUtf8(bytes.subarray(from, this.#at)));
    }
    return 'text';
  }

  #number(size: number): Kind {
    this.#skip(size);
    return 'number';
  }

  /** The decoder gives either all of these as bigints, or all as numbers, rounded. */
  #integer64(start: number, signed: boolean): Kind {
    const sent = this.#unsigned(4);
    const high = signed && sent >= 2 ** 31 ? sent - 2 ** 32 : sent;
    const low = this.#unsigned(4);
    if (!Number.isSafeInteger(high * 2 ** 32 + low)) this.#mask(start, BigInt(high) * 2n ** 32n + BigInt(low));
    return 'number';
  }

  #binary(size: number): Kind {
    this.#skip(size);
    return 'other';
  }

  #extension(size: number): Kind {
    const sent = this.#unsigned(1);
    const type = sent >= 128 ? sent - 256 : sent;
    const data = this.#bytes.subarray(this.#skip(size), this.#at);
    this.extensions.push(type === EXT_TIMESTAMP ? readTimestamp(data) : { type, data });
    return 'other';
  }

  /** Gives the decoder `value` for the bytes that have been read since `start`. */
  #mask(start: number, value: unknown): void {
    this.masked.push({ start, size: this.#at - start });
    this.extensions.push(value);
  }

  #unsigned(size: number): number {
    let value = 0;
    for (let at = this.#skip(size); at < this.#at; at++) value = value * 256 + (this.#bytes[at] as number);
    return value;
  }

  /** Moves past `size` bytes and gives their offset. */
  #skip(size: number): number {
    const start = this.#at;
    this.#at += size;
    expect(this.#at <= this.#bytes.length);
    return start;
  }
}

function expect(condition: boolean): void {
  if (!condition) throw malformed('MessagePack');
}

function readTimestamp(data: Uint8Array): Date {
  expect(TIMESTAMP_SIZES.includes(data.length));
  const { sec, nsec } = decodeTimestampToTimeSpec(data);
  const date = new Date(sec * 1000 + Math.floor(nsec / 1e6));
  expect(nsec < 1e9 && !Number.isNaN(date.getTime()));
  return date;
}
