import { is, SQL } from 'drizzle-orm';
import type { Fault } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { type Dict, groupBy } from '../../objects.ts';
import { entryFor } from '../binding.ts';
import { columnOf, type Model } from '../model.ts';
import { databaseIn } from '../sql/database.ts';
import { identify, identifyLoosely, selectMatching } from '../sql/match.ts';
import { changes, faultAt, knownValue, type Write } from './write.ts';

/** The values that one row will have for one unique constraint. */
export interface Claim {
  readonly write: Write;
  readonly keys: readonly string[];
  readonly values: Dict;
  /** The new parent whose key is among the values. No stored row can have that key yet. */
  readonly newParent: Write | undefined;
}

/** The claims that one request has made so far, by constraint (or new parent) and value. */
export type Seen = Map<unknown, Set<string>>;

/**
 * `failed` has the names of fields without a cleaned value, whose constraints cannot be judged. It is given during
 * validation, when a column that is no field may still get its value from `save`.
 */
export function claimsOf(write: Write, failed?: ReadonlySet<unknown>): Claim[] {
  if (write.action === 'delete') return [];
  return write.model.uniques.flatMap((keys) => {
    if (
      !changes(write, keys) ||
      (failed?.size && keys.some((key) => failed.has(entryFor(write.plan, key)?.name ?? null)))
    )
      return [];
    const { parent, model, instance } = write;
    const values: Dict = {};
    let newParent: Write | undefined;
    for (const key of keys) {
      let value = knownValue(write, key);
      if (value === undefined && key === parent?.foreignKey.key) [value, newParent] = [0, parent.write];
      else if (value === undefined && !instance && (!failed || parent || entryFor(write.plan, key)))
        value = columnOf(model, key).default;
      // Nulls never collide, and what only the database knows is found out when saving.
      if (value === undefined || value === null || is(value, SQL) || value instanceof Blob) return [];
      values[key] = value;
    }
    return { write, keys, values, newParent };
  });
}

export function faultOf(write: Write, keys: readonly string[]): Fault {
  // The scope's columns are left out of the error, because a client can neither see other values nor change them.
  const own = keys.filter((key) => !(key in (write.scope ?? {})));
  if (own.length < 2) return faultAt(write, own, messages.notUnique);
  const fields = own.map((key) => entryFor(write.plan, key)?.key ?? key).join(', ');
  return faultAt(write, own, messages.notUniqueTogether, { fields });
}

/** The claims that an earlier row of the request, or a stored row, holds already. Each constraint takes one query. */
export async function findTaken(extras: object, claims: Claim[], deleted: Write[], seen: Seen): Promise<Set<Claim>> {
  const taken = new Set<Claim>();
  for (const claim of claims) {
    const { write, keys, values, newParent } = claim;
    const made = seen.get(newParent ?? keys) ?? new Set();
    const text = `${write.model.name} ${keys} ${identify(write.model, keys, values)}`;
    if (made.has(text)) taken.add(claim);
    seen.set(newParent ?? keys, made.add(text));
  }
  const open = groupBy(
    claims.filter((claim) => !claim.newParent && !taken.has(claim)),
    (claim) => claim.keys,
  );
  const asking = [...open].map(async ([keys, group]) => {
    const { model } = (group[0] as Claim).write;
    const rows = await selectMatching(
      databaseIn(extras),
      model,
      keys,
      group.map((claim) => claim.values),
    );
    const gone = new Set(
      deleted
        .filter((write) => write.model === model)
        .map((write) => identify(model, model.primary, write.instance as Dict)),
    );
    const holders = rows.filter((row) => !gone.has(identify(model, model.primary, row)));
    for (const claim of heldBy(model, keys, holders, group)) taken.add(claim);
  });
  await Promise.all(asking);
  return taken;
}

/** Pairs the rows that the database found with the claims that it found them for. */
function heldBy(model: Model, keys: readonly string[], rows: Dict[], claims: Claim[]): Claim[] {
  const exact = (values: Dict): string => identify(model, keys, values);
  const loose = (values: Dict): string => identifyLoosely(model, keys, values);
  const [byExact, byLoose] = [exact, loose].map((print) => groupBy(claims, (claim) => print(claim.values)));
  return rows.flatMap((row) => {
    const found = claims.length === 1 ? claims : (byExact?.get(exact(row)) ?? byLoose?.get(loose(row)) ?? []);
    const id = identify(model, model.primary, row);
    return found.filter(({ write }) => !write.instance || identify(model, model.primary, write.instance) !== id);
  });
}
