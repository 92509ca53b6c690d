// What a model form does before its fields are cleaned.

import { readEntry, sentKey, withoutEnvelope } from '../../engine/cleaning/payload.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { mayQuery } from '../../engine/declaring/database-hooks.ts';
import { scopeOf } from '../../fields/choice/scope.ts';
import { type Dict, getOwn, ignore, isDict, isEmptyDict } from '../../objects.ts';
import { bindingOf, type Junction } from '../binding.ts';
import { linkedRows } from '../links/stored-links.ts';
import { ensureScopeIsKnown } from '../lookups/scope-columns.ts';
import { prefetch } from './prefetch.ts';

export function prepare(run: Run): Promise<void> | undefined {
  const data = withoutEnvelope(run.plan, run.data);
  if (!isDict(data)) return undefined;
  fixValues(run, data);
  // These queries are skipped unless the program awaits the validation, which they would make asynchronous.
  return mayQuery(run) ? waitFor([loadLinks(run, data), ...prefetch(run)]) : undefined;
}

/** What a `modelFormSet` does before its rows are cleaned. */
export function prepareSet(run: Run): Promise<void> | undefined {
  return waitFor(prefetch(run));
}

function waitFor(steps: unknown[]): Promise<void> | undefined {
  return steps.some((step) => step instanceof Promise) ? Promise.all(steps).then(ignore) : undefined;
}

/** The scope's columns, and the key of a stored row, have their values whatever the payload says. */
function fixValues(run: Run, data: Dict): void {
  const { model, impliedKeys } = bindingOf(run.plan.definition);
  const instance = run.options.instance as Dict | undefined;
  const scope = scopeOf(run);
  ensureScopeIsKnown(run);
  const fixed: Dict = {};
  for (const entry of scope || instance ? run.plan.entries : []) {
    const key = sentKey(entry, data);
    const isScoped = scope && entry.name in scope && Object.hasOwn(model.columns, entry.name);
    const isKept = impliedKeys.has(entry.field) && key !== undefined;
    const value = isScoped ? scope[entry.name] : isKept ? instance?.[entry.name] : undefined;
    if (value !== undefined && (key !== undefined || !run.partial)) fixed[key ?? entry.key] = value;
  }
  if (isEmptyDict(fixed)) return;
  const { envelope } = run.plan;
  run.data =
    envelope === undefined ? { ...data, ...fixed } : { ...(run.data as Dict), [envelope]: { ...data, ...fixed } };
}

/** The stored links are the initial value of a many-to-many field, unless the program gives one. */
function loadLinks(run: Run, data: Dict): Promise<void> | undefined {
  const { junctions } = bindingOf(run.plan.definition);
  const instance = run.options.instance as Dict | undefined;
  const names = Object.keys(junctions).filter((name) => {
    const entry = run.plan.byName.get(name);
    const hasOwner = instance?.[(junctions[name] as Junction).owner.targetKey] !== undefined;
    return entry && hasOwner && readEntry(entry, data) !== undefined && getOwn(run.options.initial, name) === undefined;
  });
  if (names.length === 0) return undefined;
  const loading = names.map(async (name) => [name, await linkedRows(run, name, instance as Dict)]);
  return Promise.all(loading).then((loaded) => {
    run.initial = { ...(run.initial as Dict), ...Object.fromEntries(loaded) };
  });
}
