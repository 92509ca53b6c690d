import { Decoder } from '@msgpack/msgpack';
import { isDict } from '../../objects.ts';
import type { Budget } from '../budget.ts';
import { EXT_8, EXT_32 } from './heads.ts';
import { PROTO_STAND_IN, Scan, type Span } from './scan.ts';

/** The bytes before an extension's data: its head, its length and its type. */
const EXT_8_HEADER = 3;
const EXT_32_HEADER = 6;

/**
 * Decodes MessagePack. A 64-bit integer is a number where that is exact and a bigint elsewhere, binary is a
 * `Uint8Array`, a timestamp is a `Date`, and any other extension is `{ type, data }`.
 */
export function parseMsgpack(bytes: Uint8Array, budget: Budget): unknown {
  const { extensions, masked, hasProtoKey } = new Scan(bytes, budget).run();
  let next = 0;
  const decoder = new Decoder({
    // The decoder meets the extensions in the same order as the scan did.
    extensionCodec: { decode: () => extensions[next++], tryToEncode: () => null },
    // The scan has checked each key's type, and the decoder's own check would refuse a bigint.
    mapKeyConverter: (key) => key as string,
  });
  const data = decoder.decode(masked.length > 0 ? maskAsExtensions(bytes, masked) : bytes);
  return hasProtoKey ? restoreProtoKeys(data) : data;
}

/** Copies the bytes with each span relabelled as an extension of the same size, so that the decoder asks for its value. */
function maskAsExtensions(bytes: Uint8Array, spans: readonly Span[]): Uint8Array {
  const copy = new Uint8Array(bytes);
  const view = new DataView(copy.buffer);
  for (const { start, size } of spans) {
    if (size < EXT_32_HEADER) copy.set([EXT_8, size - EXT_8_HEADER], start);
    else {
      view.setUint8(start, EXT_32);
      view.setUint32(start + 1, size - EXT_32_HEADER);
    }
  }
  return copy;
}

function restoreProtoKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(restoreProtoKeys);
  if (!isDict(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key === PROTO_STAND_IN ? '__proto__' : key, restoreProtoKeys(item)]),
  );
}
