// Every key that a save writes must name a row of its scope. Most have been looked up by their fields. The others come from
// a field of the program's, a queryset of its own, a hook, or the `values` of `save`.

import { is, SQL } from 'drizzle-orm';
import { sharedState } from '../../engine/cleaning/once.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { mayQuery } from '../../engine/declaring/database-hooks.ts';
import { Failure, type Fault, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { type Dict, shorten } from '../../objects.ts';
import { bindingOf, entryFor, type Junction } from '../binding.ts';
import { checkColumnValue } from '../columns/column-rules.ts';
import { lacksKey, linkedKeys } from '../links/link-changes.ts';
import { findRows } from '../lookups/find-rows.ts';
import { FoundRows } from '../lookups/found-rows.ts';
import { originOf } from '../lookups/queryset.ts';
import { columnOf, type Model, modelOf } from '../model.ts';
import { databaseIn } from '../sql/database.ts';
import { identify } from '../sql/match.ts';
import { scopeCondition, scopeValues } from '../sql/scope.ts';
import { askTogether } from '../sql/together.ts';
import { changes, faultAt, faultAtField, knownValue, type Write } from './write.ts';

/** A row that a write refers to. */
interface Referral {
  readonly write: Write;
  readonly target: Model;
  readonly targetKeys: readonly string[];
  readonly values: Dict;
  /** Whether the key comes from a field that has not looked it up in the target table, such as a plain `IntegerField`. */
  readonly isOfOwnField?: boolean;
  fault(): Fault;
}

function ofColumns(write: Write): Referral[] {
  const { scope, plan } = write;
  const { references, chosen } = bindingOf(plan.definition);
  return references.flatMap(({ keys, table, targetKeys, isDeclared }) => {
    const target = modelOf(table);
    const fields = keys.flatMap((key) => entryFor(plan, key)?.field ?? []);
    const known = keys.map((key) => knownValue(write, key) ?? null);
    const isWritten = keys.some((key) => key in write.values) && changes(write, keys);
    if (!isWritten || known.some((value) => value === null || is(value, SQL))) return [];
    // The database enforces a declared foreign key. We check it only for a scope, or for a field that `fieldFor` has chosen.
    if (isDeclared && !scopeCondition(target, scope) && !fields.some((field) => chosen.has(field))) return [];
    const own = keys.filter((key) => !(key in (scope ?? {})));
    const shown = (): string => shorten(own.map((key) => knownValue(write, key)).join(', '));
    return {
      write,
      target,
      targetKeys,
      values: Object.fromEntries(targetKeys.map((key, index) => [key, known[index]])),
      isOfOwnField: fields.some((field) => keys.length > 1 || originOf(field)?.model !== target),
      fault: () => faultAt(write, own, messages.invalidChoice, { value: shown() }),
    };
  });
}

function ofLinks(write: Write): Referral[] {
  return [...write.links].flatMap(([name, chosen]) => {
    const junction = bindingOf(write.plan.definition).junctions[name] as Junction;
    const { key, table, targetKey } = junction.target;
    const target = modelOf(table);
    const isDeclared = junction.model.references.some(({ keys }) => keys.includes(key));
    if (isDeclared && !scopeCondition(target, write.scope)) return [];
    return linkedKeys(junction, name, chosen).map((value) => ({
      write,
      target,
      targetKeys: [targetKey],
      values: { [targetKey]: value },
      fault: () => faultAtField(write, name, messages.invalidChoice, { value: shorten(String(value)) }),
    }));
  });
}

/** A hook may have given keys to a row that a link is to make. */
function ofNewTargets(write: Write): Referral[] {
  return [...write.links].flatMap(([name, chosen]) => {
    const junction = bindingOf(write.plan.definition).junctions[name] as Junction;
    const model = modelOf(junction.target.table);
    const rows = chosen.filter((row) => lacksKey(row, junction));
    return model.references.flatMap(({ keys, table, targetKeys }) => {
      const target = modelOf(table);
      if (!scopeCondition(target, write.scope)) return [];
      return rows.flatMap((row) => {
        const known = keys.map((key) => scopeValues(model, write.scope)[key] ?? row[key] ?? null);
        if (known.includes(null) || !keys.some((key) => key in row)) return [];
        const values = Object.fromEntries(targetKeys.map((key, index) => [key, known[index]]));
        const fault = (): Fault =>
          faultAtField(write, name, messages.invalidChoice, { value: shorten(known.join(', ')) });
        return { write, target, targetKeys, values, fault };
      });
    });
  });
}

/** The referrals that still need a check: not those to rows that this request has found, or that these writes insert. */
function unseenReferrals(run: Run, writes: readonly Write[]): Referral[] {
  const isMade = ({ target, targetKeys, values }: Referral): boolean =>
    writes.some(
      (write) =>
        write.action === 'insert' &&
        write.model === target &&
        identify(target, targetKeys, write.values) === identify(target, targetKeys, values),
    );
  return writes
    .flatMap((write) =>
      write.action === 'delete' ? [] : [...ofColumns(write), ...ofLinks(write), ...ofNewTargets(write)],
    )
    .filter((each) => !FoundRows.of(run, each.target, each.write.scope).has(each.targetKeys, each.values))
    .filter((each) => !isMade(each));
}

/** The referrals of one request to one table, by the same columns and in one scope, take one query. */
async function exists(run: Run, { write: { scope }, target, targetKeys, values }: Referral): Promise<boolean> {
  // A key that its column refuses must not reach the database.
  if (targetKeys.some((key) => checkColumnValue(values[key], columnOf(target, key)))) return false;
  const found = FoundRows.of(run, target, scope);
  const topics = sharedState(run, found, (): Record<string, object> => ({}));
  topics[`of ${targetKeys}`] ??= {};
  await askTogether(run, topics[`of ${targetKeys}`] as object, values, async (wanted) => {
    const rows = await findRows(databaseIn(run.extras), target, targetKeys, wanted, scopeCondition(target, scope));
    found.add(
      wanted.filter((_, index) => rows[index]),
      targetKeys,
    );
  });
  return found.has(targetKeys, values);
}

function refuseMissing(run: Run, referrals: Referral[]): Outcome<undefined> {
  if (referrals.length === 0) return undefined;
  return Promise.all(referrals.map((referral) => exists(run, referral))).then((answers) => {
    const faults = referrals.filter((_, index) => !answers[index]).map((referral) => referral.fault());
    // A list of links has one error, for its first bad key.
    const byPath = new Map(faults.toReversed().map((fault) => [String(fault.path), fault]));
    const distinct = faults.filter((fault) => byPath.get(String(fault.path)) === fault);
    return distinct.length > 0 ? new Failure(distinct) : undefined;
  });
}

/** Checks a form's foreign keys. To keep a plain `isValid()` synchronous, it leaves all but `isOfOwnField` ones to `save`. */
export function checkReferences(run: Run, write: Write): Outcome<undefined> {
  return refuseMissing(
    run,
    unseenReferrals(run, [write]).filter((referral) => mayQuery(run) || referral.isOfOwnField),
  );
}

/** Checks the keys as they are about to be written. */
export function checkWrittenReferences(run: Run, writes: readonly Write[]): Outcome<undefined> {
  return refuseMissing(run, unseenReferrals(run, writes));
}
