// The parts of a request that are shared with routers, proxies and other programs. Only their declared keys are read.

import { getOwn } from '../../objects.ts';
import type { KeyTree } from './key-tree.ts';
import { unescapeValue } from './url-encoded.ts';

export type Params = Readonly<Record<string, string | readonly string[] | undefined>>;

/** A router has undone the percent escapes already. */
export function readParams(params: Params, tree: KeyTree): void {
  for (const key of tree.declaredKeys) {
    for (const value of [getOwn(params, key) ?? []].flat()) tree.add(key, String(value));
  }
}

export function readRequestHeaders(headers: Headers, tree: KeyTree): void {
  for (const key of tree.declaredKeys) {
    // `get` throws for a name that no header can have.
    const value = /^[\w!#$%&'*+.^`|~-]+$/.test(key) ? headers.get(key) : null;
    if (value !== null) tree.add(key, value);
  }
}

/** Of two cookies with one name, the first is the one of the longer path, and counts. */
export function readCookies(header: string | null, tree: KeyTree): void {
  const wanted = new Set(tree.declaredKeys);
  for (const pair of header?.split(';') ?? []) {
    const equals = pair.indexOf('=');
    const name = pair.slice(0, equals).trim();
    if (equals < 0 || !wanted.delete(name)) continue;
    tree.add(
      name,
      unescapeValue(
        pair
          .slice(equals + 1)
          .trim()
          .replace(/^"(.*)"$/, '$1'),
        name,
      ),
    );
  }
}
