// A foreign key's own field looks only within the scope. A key of several columns, or one that a field of the program's
// has cleaned, has had no such lookup.

import { sharedState } from '../../engine/once.ts';
import type { Run } from '../../engine/run.ts';
import { Failure, type Fault, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import type { Scope } from '../../fields/choice/scope.ts';
import { remember, shorten } from '../../objects.ts';
import { entryFor } from '../binding.ts';
import { modelOf, type Reference } from '../model.ts';
import { originOf } from '../queryset.ts';
import { scopeCondition } from '../scope.ts';
import { databaseIn } from '../sql/database.ts';
import { identify, selectMatching } from '../sql/match.ts';
import { askTogether } from '../sql/together.ts';
import { changes, faultAt, knownValue, type Write } from './write.ts';

/** Checks that the rows which a write refers to are in its scope. */
export function checkReferences(run: Run, write: Write): Outcome<undefined> {
  const { model, scope, plan } = write;
  const unchecked = model.references.filter(({ keys, table }) => {
    const target = modelOf(table);
    const fields = keys.flatMap((key) => entryFor(plan, key)?.field ?? []);
    const isLookedUp = keys.length === 1 && fields.some((field) => originOf(field)?.model === target);
    const isComplete = keys.every((key) => (knownValue(write, key) ?? null) !== null);
    return scopeCondition(target, scope) && fields.length > 0 && !isLookedUp && isComplete && changes(write, keys);
  });
  if (unchecked.length === 0) return undefined;
  return Promise.all(unchecked.map((reference) => checkReference(run, write, reference))).then((found) => {
    const faults = found.flat();
    return faults.length > 0 ? new Failure(faults) : undefined;
  });
}

async function checkReference(run: Run, write: Write, reference: Reference): Promise<Fault[]> {
  const { keys, table, targetKeys } = reference;
  const { scope } = write;
  const target = modelOf(table);
  const values = Object.fromEntries(keys.map((key, index) => [targetKeys[index], knownValue(write, key)]));
  const topic = remember(
    sharedState(run, reference, () => new Map<Scope | undefined, object>()),
    scope,
    () => ({}),
  );
  const stored = await askTogether(run, topic, values, async (wanted) => {
    const rows = await selectMatching(
      databaseIn(run.extras),
      target,
      targetKeys,
      wanted,
      scopeCondition(target, scope),
    );
    return new Set(rows.map((row) => identify(target, targetKeys, row)));
  });
  if (stored.has(identify(target, targetKeys, values))) return [];
  const own = keys.filter((key) => !(key in (scope ?? {})));
  return [
    faultAt(write, own, messages.invalidChoice, {
      value: shorten(own.map((key) => knownValue(write, key)).join(', ')),
    }),
  ];
}
