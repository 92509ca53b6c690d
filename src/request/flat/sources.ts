// The parts of a request that are shared with routers, proxies and other programs. Only their declared keys are read.

import { getOwn } from '../../objects.ts';
import type { Nesting } from '../nesting.ts';
import { orRefusal } from '../refusal.ts';
import { decodeUtf8 } from '../text.ts';
import type { KeyTree } from './key-tree.ts';
import { unescapeValue } from './url-encoded.ts';

export type Params = Readonly<Record<string, string | readonly string[] | undefined>>;

/** A router has undone the percent escapes already. */
export function readParams(params: Params, tree: KeyTree): void {
  for (const [key] of tree.declared) {
    for (const value of [getOwn(params, key) ?? []].flat()) tree.add(key, String(value));
  }
}

/** Leaves out the spare names of renamed fields. A proxy or a browser guards one name, and a second would bypass that. */
function namesIn(tree: KeyTree): [string, Nesting][] {
  return tree.declared.filter(([, { isSpare }]) => !isSpare);
}

/** Most runtimes give a header as one character for each byte, and workerd as UTF-8. */
function asUtf8(text: string): string {
  const decoded = /[^\0-\xff]/.test(text)
    ? text
    : orRefusal(() => decodeUtf8(Uint8Array.from(text, (char) => char.charCodeAt(0))));
  return typeof decoded === 'string' ? decoded : text;
}

/** HTTP's white space is only a space or a tab. */
function trim(text: string): string {
  return /[^ \t](.*[^ \t])?/s.exec(text)?.[0] ?? '';
}

/** RFC 9110: a separator in quotes is text, and an empty item is none. */
function listItems(text: string, separator: string): string[] {
  const items = [''];
  for (const [index, piece] of text.split(/("(?:\\.|[^"])*"?)/).entries()) {
    const [first, ...more] = index % 2 ? [piece] : piece.split(separator);
    items[items.length - 1] += first as string;
    for (const item of more) items.push(item);
  }
  return items.map(trim).filter(Boolean);
}

export function readRequestHeaders(headers: Headers, tree: KeyTree): void {
  for (const [key, { separator }] of namesIn(tree)) {
    // `get` throws for a name that no header can have.
    const value = /^[\w!#$%&'*+.^`|~-]+$/.test(key) ? headers.get(key) : null;
    if (value === null) continue;
    // A whole list may come as JSON.
    if (separator && /^[^[]/.test(value)) tree.addItems(key, listItems(asUtf8(value), separator));
    else tree.add(key, asUtf8(value));
  }
}

/** Of two cookies with one name, the first is the one of the longer path, and counts. */
export function readCookies(header: string | null, tree: KeyTree): void {
  const wanted = new Map(namesIn(tree));
  for (const pair of header?.split(';').map(asUtf8) ?? []) {
    const equals = pair.indexOf('=');
    const name = trim(pair.slice(0, equals));
    if (equals < 0 || !wanted.delete(name)) continue;
    tree.add(name, unescapeValue(trim(pair.slice(equals + 1)).replace(/^"(.*)"$/, '$1'), name));
  }
}
