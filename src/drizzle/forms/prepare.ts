// What a model form does before its fields are cleaned.

import type { Run } from '../../engine/cleaning/run.ts';
import { contentOf, type Plan, readEntry, sentKey } from '../../engine/declaring/plan.ts';
import { ensure } from '../../errors/definition-error.ts';
import { scopeOf } from '../../fields/choice/scope.ts';
import { type Dict, getOwn, ignore, isDict, isEmptyDict, remember } from '../../objects.ts';
import { bindingOf, type Junction, setOf } from '../binding.ts';
import { linkedRows } from '../links/stored-links.ts';
import { prefetch } from '../lookups/prefetch.ts';
import { originOf } from '../lookups/queryset.ts';
import { type Model, modelOf } from '../model.ts';

export function prepare(run: Run): Promise<void> | undefined {
  const data = contentOf(run.plan, run.data);
  if (!isDict(data)) return undefined;
  fixValues(run, data);
  // Reading links would make a validation asynchronous that the program may expect not to be.
  return run.visit.awaited ? waitFor([loadLinks(run, data), ...prefetch(run)]) : undefined;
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

/** A misspelt column would leave every table without its tenant. */
export function ensureScopeIsKnown(run: Run): void {
  if (!run.plan.definition.scope) return;
  // A set's rows have the scope of the set's own form, and a form nested in another may have more than it declares.
  const outer = scopeOf(run.parent?.plan.definition.body ? undefined : run.parent);
  for (const key of Object.keys(scopeOf(run) ?? {})) {
    const known =
      key in (outer ?? {}) ||
      remember(modelsByPlan, run.plan, modelsOf).some(({ columns }) => Object.hasOwn(columns, key));
    ensure(known, `The scope names "${key}", which is no column of a table that ${run.plan.form.name} uses.`);
  }
}

const modelsByPlan = new WeakMap<Plan, Model[]>();

function modelsOf(plan: Plan): Model[] {
  const { model, junctions, references } = bindingOf(plan.definition);
  const ofFields = Object.values(plan.definition.fields).flatMap((field) => {
    const set = setOf(field);
    return set ? modelsOf(set.rowPlan) : (originOf(field)?.model ?? []);
  });
  const referred = references.map(({ table }) => modelOf(table));
  return [
    model,
    ...Object.values(junctions).flatMap((junction) => [junction.model, modelOf(junction.target.table)]),
    ...referred,
    ...ofFields,
  ];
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
