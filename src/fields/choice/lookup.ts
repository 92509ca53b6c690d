import { ownCopy, sharedState } from '../../engine/cleaning/once.ts';
import { readEntry, withoutEnvelope } from '../../engine/cleaning/payload.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import type { Shape } from '../../engine/declaring/shape.ts';
import type { Field } from '../../engine/field.ts';
import { after, Failure, type Outcome } from '../../errors/failure.ts';
import { attempt } from '../../errors/validation-error.ts';
import { type Dict, getOwn, isDict, remember } from '../../objects.ts';
import { checkLength } from '../container/list.ts';

export type Key = string | number | bigint;

/** Gives the rows whose `field` is among `keys`. Any other rows that it returns are ignored. */
export type QuerysetFunction<Row> = (
  // biome-ignore-start lint/suspicious/noExplicitAny: the function may declare the types of its keys and extras, or leave them out
  keys: any[],
  context: { readonly field: string; readonly extras: any },
  // biome-ignore-end lint/suspicious/noExplicitAny: as above
) => Iterable<Row> | PromiseLike<Iterable<Row>>;

export type Queryset<Row> = readonly Row[] | QuerysetFunction<Row>;

/** By row: other spellings of its key that the database has matched to it, as under a collation that ignores case. */
export const otherKeys: WeakMap<object, Key[]> = new WeakMap();

/** @internal The rows of one queryset that one request has asked for, by one column. */
export class Lookup {
  readonly #source: Queryset<object>;
  readonly #column: string;
  readonly #rows = new Map<string, object>();
  readonly #asked = new Set<string>();
  readonly #waiting = new Map<string, Key>();
  #query: Promise<unknown> | undefined;
  #failure: Failure | undefined;

  /** `expected` gives the keys that the rest of the payload will ask for, so that they all go into the first query. */
  constructor(source: Queryset<object>, column: string, expected: () => Iterable<Key>) {
    this.#source = source;
    this.#column = column;
    if (typeof source === 'function') this.#enqueue(expected());
    else this.#store(source);
  }

  static of(run: Run, source: Queryset<object>, column: string, expected: () => Iterable<Key>): Lookup {
    const byColumn = sharedState(run, source, () => new Map<string, Lookup>());
    return remember(byColumn, column, () => new Lookup(source, column, expected));
  }

  /** The row, or undefined, for each key. */
  find(keys: Key[], run: Run): Outcome<(object | undefined)[]> {
    const source = this.#source;
    if (typeof source === 'function' && !this.#failure) {
      this.#enqueue(keys);
      if (this.#query) return this.#query.then(() => this.find(keys, run));
      if (this.#waiting.size > 0) {
        this.#ask(source, run);
        return this.find(keys, run);
      }
    }
    return ownCopy(this.#failure) ?? keys.map((key) => this.#rows.get(String(key)));
  }

  #enqueue(keys: Iterable<Key>): void {
    for (const key of keys) {
      const text = String(key);
      if (!this.#asked.has(text)) this.#waiting.set(text, key);
      this.#asked.add(text);
    }
  }

  #ask(source: QuerysetFunction<object>, run: Run): void {
    const keys = [...this.#waiting.values()];
    this.#waiting.clear();
    const done = after(
      attempt(() => source(keys, { field: this.#column, extras: run.extras })),
      (rows) => {
        if (rows instanceof Failure) this.#failure = rows;
        else this.#store(rows as Iterable<object>);
        this.#query = undefined;
      },
    );
    if (done instanceof Promise) this.#query = done;
  }

  #store(rows: Iterable<object>): void {
    for (const row of rows) {
      const key = (row as Dict)[this.#column];
      const text = String(key);
      if (key !== null && key !== undefined && !this.#rows.has(text)) this.#rows.set(text, row);
      for (const other of otherKeys.get(row) ?? []) this.#rows.set(String(other), row);
    }
  }
}

/** @internal Visits each field of the payload with its value, leaving out what cleaning will not reach. */
export function visitPayload(run: Run, visit: (field: Field, value: unknown) => void): void {
  const visitField = (field: Field | undefined, value: unknown, levels: number): void => {
    if (!field || value === undefined || value === null || levels < 0) return;
    if (field.$shape.kind === 'list' && Array.isArray(value) && checkLength(field.options, value.length)) return;
    visit(field, value);
    visitInside(field.$shape, value, levels);
  };
  const visitInside = (shape: Shape, value: unknown, levels: number): void => {
    const plan = isDict(value) && shape.plan?.((key) => getOwn(value, key));
    if (plan) {
      for (const entry of plan.entries) {
        const sent = readEntry(entry, withoutEnvelope(plan, value));
        if (!entry.recipe.disabled)
          visitField(entry.field, sent === undefined ? entry.recipe.default : sent, levels - 1);
      }
    } else if (shape.item && (shape.kind === 'list' ? Array.isArray(value) : isDict(value))) {
      for (const [index, item] of Object.values(value as object).entries())
        visitField(shape.item(index), item, levels - 1);
    }
  };
  const { root } = run;
  visitInside(root.plan.shape, root.data, root.settings.maxDepth);
}
