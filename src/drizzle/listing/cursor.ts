// A cursor is where the last row stands in the order, with a checksum. It is no secret, and grants nothing.

import { decodeBase64 } from '../../formats/base64.ts';
import type { Model } from '../model.ts';
import type { Sort } from '../reading/order.ts';

/** A row's value for each column of the order, as the database has given it. */
export type Place = readonly (string | number | null)[];

/** FNV-1a. The table and the sort order are hashed too, so that a cursor is refused under any other order. */
function checksum(model: Model, sorts: readonly Sort[], body: string): string {
  let hash = 0x811c9dc5;
  for (const character of JSON.stringify([model.name, sorts, body]))
    hash = Math.imul(hash ^ (character.codePointAt(0) as number), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

export function toCursor(model: Model, sorts: readonly Sort[], place: Place): string {
  const bytes = Array.from(new TextEncoder().encode(JSON.stringify(place)), (byte) => String.fromCharCode(byte));
  const body = btoa(bytes.join('')).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return checksum(model, sorts, body) + body;
}

/** Undefined for a cursor that is damaged, or belongs to another order. */
export function fromCursor(model: Model, sorts: readonly Sort[], cursor: string): Place | undefined {
  const body = cursor.slice(8);
  if (cursor.slice(0, 8) !== checksum(model, sorts, body)) return undefined;
  try {
    const place: unknown = JSON.parse(
      new TextDecoder().decode(decodeBase64(body.replaceAll('-', '+').replaceAll('_', '/'))),
    );
    const isValue = (value: unknown): boolean => value === null || typeof value === 'string' || Number.isFinite(value);
    return Array.isArray(place) && place.length === sorts.length && place.every(isValue) ? place : undefined;
  } catch {
    return undefined;
  }
}
