import { sharedState } from '../../engine/cleaning/once.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { ensure } from '../../errors/definition-error.ts';
import { bigintAsText, type Dict, isDict, remember } from '../../objects.ts';

/** Column values that rows must have, such as a tenant's id. Equal scopes of one request are the same object. */
export type Scope = Readonly<Dict>;

/** The scope of a form and of those around it, if any of them has one. */
export function scopeOf(run: Run | undefined): Scope | undefined {
  if (!run) return undefined;
  const outer = scopeOf(run.parent);
  const declared = run.plan.definition.database?.scope;
  if (!declared) return outer;
  const byOuter = sharedState(run, declared, () => new Map<Scope | undefined, Scope>());
  return remember(byOuter, outer, () => join(outer, declared(run.extras as never)));
}

function join(outer: Scope | undefined, own: object): Scope {
  const entries = isDict(own) ? Object.entries(own) : [];
  ensure(entries.length > 0, 'scope must return the values of its columns, and not a promise.');
  for (const [key, value] of entries) {
    ensure(value !== undefined, `scope has no value for "${key}". Is it missing from the extras?`);
    ensure(fitsScope({ [key]: value }, outer), `A form's scope contradicts that of the form around it, in "${key}".`);
  }
  return outer && entries.every(([key]) => key in outer) ? outer : { ...outer, ...own };
}

/** Whether a row has the scope's value in each of the scope's columns that it has. */
export function fitsScope(row: object, scope: Scope | undefined): boolean {
  return Object.entries(scope ?? {}).every(([key, value]) => !(key in row) || isSame((row as Dict)[key], value));
}

/** A key may be a number on one side and its text on the other. */
function isSame(first: unknown, second: unknown): boolean {
  if (first === null || second === null) return first === second;
  if (typeof first !== 'object' || typeof second !== 'object') return String(first) === String(second);
  return JSON.stringify(first, bigintAsText) === JSON.stringify(second, bigintAsText);
}
