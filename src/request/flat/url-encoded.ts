import { decoderFor } from '../text.ts';
import type { KeyTree } from './key-tree.ts';

/** Reads `a=1&b=2` into the tree. `URLSearchParams` knows only UTF-8, and turns broken text into U+FFFD. */
export function readUrlEncoded(bytes: Uint8Array, tree: KeyTree, charset?: string): void {
  const decode = decoderFor(charset);
  const buffer = new Uint8Array(bytes.length);
  let size = 0;
  let key: string | undefined;
  for (let at = 0; at <= bytes.length; at++) {
    let byte = bytes[at] ?? 38;
    if (byte === 38 || (byte === 61 && key === undefined)) {
      const text = size > 0 ? decode(buffer.subarray(0, size)) : '';
      size = 0;
      if (byte === 38 && (key || text)) tree.add((key ?? text).replace(/^\ufeff/, ''), key === undefined ? '' : text);
      key = byte === 61 ? text : undefined;
      continue;
    }
    const escaped = byte === 37 ? hexDigit(bytes[at + 1]) * 16 + hexDigit(bytes[at + 2]) : Number.NaN;
    if (escaped >= 0) [byte, at] = [escaped, at + 2];
    else if (byte === 43) byte = 32;
    buffer[size++] = byte;
  }
}

function hexDigit(byte = 0): number {
  return Number.parseInt(String.fromCharCode(byte), 16);
}
