import { type Dict, setOwn } from '../objects.ts';
import type { Budget } from './budget.ts';
import { malformed } from './refusal.ts';
import { decoderFor } from './text.ts';

/**
 * Decodes MessagePack. A 64-bit integer is a number where that is exact and a bigint elsewhere, binary is a
 * `Uint8Array`, a timestamp is a `Date`, and any other extension is `{ type, data }`.
 *
 * @msgpack/msgpack would take over a quarter of the size budget, and would still need a pass like this one before it:
 * it allocates what a header claims, has no depth limit, and lets broken UTF-8 through.
 */
export function parseMsgpack(bytes: Uint8Array, budget: Budget): unknown {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const decode = decoderFor();
  let at = 0;

  const expect = (condition: boolean): void => {
    if (!condition) throw malformed('MessagePack');
  };
  /** Moves past `size` bytes and gives their offset. */
  const skip = (size: number): number => {
    at += size;
    expect(at <= bytes.length);
    return at - size;
  };
  const slice = (size: number): Uint8Array => bytes.subarray(skip(size), at);
  const unsigned = (size: number): number => {
    let value = 0;
    for (let index = skip(size); index < at; index++) value = value * 256 + (bytes[index] as number);
    return value;
  };
  const integer = (size: number, signed: boolean): number | bigint => {
    if (size < 8) return signed ? (unsigned(size) << (32 - size * 8)) >> (32 - size * 8) : unsigned(size);
    const value = signed ? view.getBigInt64(skip(8)) : view.getBigUint64(skip(8));
    return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  };
  const extension = (size: number): unknown => {
    const type = integer(1, true);
    if (type !== -1) return { type, data: slice(size) };
    expect(size === 4 || size === 8 || size === 12);
    const head = size === 4 ? 0 : unsigned(4);
    const nanoseconds = size === 8 ? head >>> 2 : head;
    const seconds = size === 12 ? Number(integer(8, true)) : (head & 3) * 2 ** 32 + unsigned(4);
    const date = new Date(seconds * 1000 + Math.floor(nanoseconds / 1e6));
    expect(nanoseconds < 1e9 && !Number.isNaN(date.getTime()));
    return date;
  };
  const list = (length: number, depth: number): unknown[] => {
    budget.spend(length, depth);
    const items = [];
    while (items.length < length) items.push(value(depth + 1));
    return items;
  };
  const map = (length: number, depth: number): Dict => {
    budget.spend(length, depth);
    const object = {};
    for (let index = 0; index < length; index++) {
      const key = value(depth + 1);
      expect(typeof key !== 'object' && typeof key !== 'boolean');
      setOwn(object, String(key), value(depth + 1));
    }
    return object;
  };
  const value = (depth: number): unknown => {
    const tag = unsigned(1);
    if (tag < 0x80) return tag;
    if (tag < 0x90) return map(tag - 0x80, depth);
    if (tag < 0xa0) return list(tag - 0x90, depth);
    if (tag < 0xc0) return decode(slice(tag - 0xa0));
    expect(tag !== 0xc1);
    if (tag < 0xc4) return tag === 0xc0 ? null : tag === 0xc3;
    if (tag < 0xc7) return slice(unsigned(1 << (tag - 0xc4)));
    if (tag < 0xca) return extension(unsigned(1 << (tag - 0xc7)));
    if (tag < 0xcc) return tag === 0xca ? view.getFloat32(skip(4)) : view.getFloat64(skip(8));
    if (tag < 0xd4) return integer(1 << (tag & 3), tag >= 0xd0);
    if (tag < 0xd9) return extension(1 << (tag - 0xd4));
    if (tag < 0xdc) return decode(slice(unsigned(1 << (tag - 0xd9))));
    if (tag < 0xe0) return (tag < 0xde ? list : map)(unsigned(2 << (tag & 1)), depth);
    return tag - 0x100;
  };

  budget.spend(1, 0);
  const data = value(1);
  expect(at === bytes.length);
  return data;
}
