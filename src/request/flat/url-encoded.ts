// `URLSearchParams` knows only UTF-8, has no limits, and turns broken text into U+FFFD.

import * as messages from '../../errors/messages.ts';
import type { Bytes } from '../../formats/bytes.ts';
import { percentDecode, percentEncodeHighBytes } from '../../formats/escapes.ts';
import { shorten } from '../../objects.ts';
import { orRefusal, Refusal } from '../refusal.ts';
import { decodeDocument, decodeLeniently, decoderFor, decodeUtf8, detectCharset, isUtf8 } from '../text.ts';
import type { KeyTree } from './key-tree.ts';

const BYTE_ORDER_MARK = '\ufeff';

/** Reads a body of the form `a=1&b=2` into the tree. */
export function readUrlEncoded(bytes: Bytes, tree: KeyTree, charset: string | undefined): void {
  // A file that Windows has saved as "Unicode" would otherwise have no key that any field knows.
  if (/^utf-16/.test(detectCharset(bytes) ?? '')) {
    readPairs(decodeDocument(bytes), tree, unescapeValue);
    return;
  }
  const decode = decoderFor(charset);
  const utf8 = isUtf8(charset);
  const text = utf8 ? orRefusal(() => decode(bytes)) : undefined;
  const read = (piece: string): string | Refusal =>
    (utf8 ? unescapeUtf8(piece) : undefined) ?? orRefusal(() => decode(percentDecode(piece)));
  readPairs(typeof text === 'string' ? text : percentEncodeHighBytes(bytes), tree, read);
}

/** Reads the query of a URL into the tree. */
export function readQuery(url: string, tree: KeyTree): void {
  readPairs(/\?([^#]*)|#/.exec(url)?.[1] ?? '', tree, unescapeValue);
}

/** Undoes the percent escapes in the value of a URL or a cookie. */
export function unescapeValue(piece: string, key: string): string | Refusal {
  const text = unescapeUtf8(piece) ?? orRefusal(() => decodeUtf8(percentDecode(piece)));
  return typeof text === 'string' ? text : new Refusal(400, messages.badEscapes, { key: shorten(key) });
}

/** Undefined for a `%` that starts no escape, as well as for bytes that are not UTF-8. */
function unescapeUtf8(piece: string): string | undefined {
  try {
    return piece.includes('%') ? decodeURIComponent(piece) : piece;
  } catch {
    return undefined;
  }
}

function readPairs(source: string, tree: KeyTree, read: (piece: string, key: string) => string | Refusal): void {
  const text = source.replaceAll('+', ' ');
  for (let start = 0; start < text.length; ) {
    const found = text.indexOf('&', start);
    const end = found < 0 ? text.length : found;
    const pair = text.slice(start, end);
    start = end + 1;
    const equals = pair.indexOf('=');
    const sentKey = equals < 0 ? pair : pair.slice(0, equals);
    const key = read(sentKey, sentKey);
    // A broken key matches no field, but it may still stand in a dictionary.
    if (key instanceof Refusal) tree.add(decodeLeniently(percentDecode(sentKey)), key);
    else {
      const value = equals < 0 ? '' : read(pair.slice(equals + 1), key);
      if (key || value) tree.add(key.startsWith(BYTE_ORDER_MARK) ? key.slice(1) : key, value);
    }
  }
}
