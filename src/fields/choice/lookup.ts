import type { Field } from '../../engine/field.ts';
import { oncePerRequest, ownCopy } from '../../engine/once.ts';
import { readEntry } from '../../engine/plan.ts';
import type { Run } from '../../engine/run.ts';
import type { Shape } from '../../engine/shape.ts';
import { after, Failure, type Outcome } from '../../errors/failure.ts';
import { attempt } from '../../errors/validation-error.ts';
import { type Dict, getOwn, isDict } from '../../objects.ts';
import { ListField } from '../container/list.ts';

export type Key = string | number | bigint;

/** Gives the rows whose `field` is among `keys`. Any other rows that it returns are ignored. */
export type QuerysetFunction<Row> = (
  // biome-ignore-start lint/suspicious/noExplicitAny: the function may declare the types of its keys and extras, or leave them out
  keys: any[],
  context: { readonly field: string; readonly extras: any },
  // biome-ignore-end lint/suspicious/noExplicitAny: as above
) => Iterable<Row> | PromiseLike<Iterable<Row>>;

export type Queryset<Row> = readonly Row[] | QuerysetFunction<Row>;

/** @internal The rows of one queryset that one request has asked for, by one column. */
export class Lookup {
  readonly #source: Queryset<object>;
  readonly #column: string;
  readonly #rows = new Map<string, object>();
  readonly #asked = new Set<string>();
  readonly #waiting = new Map<string, Key>();
  #query: Promise<void> | undefined;
  #failure: Failure | undefined;

  /** `expected` gives the keys that the rest of the payload will ask for, so that they all go into the first query. */
  constructor(source: Queryset<object>, column: string, expected: () => Iterable<Key>) {
    this.#source = source;
    this.#column = column;
    if (typeof source === 'function') this.#enqueue(expected());
    else this.#store(source);
  }

  static of(run: Run, source: Queryset<object>, column: string, expected: () => Iterable<Key>): Lookup {
    const byColumn = oncePerRequest(run, source, () => new Map()) as Map<string, Lookup>;
    if (!byColumn.has(column)) byColumn.set(column, new Lookup(source, column, expected));
    return byColumn.get(column) as Lookup;
  }

  /** The row, or undefined, for each key. */
  find(keys: Key[], run: Run): Outcome {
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
    if (done) this.#query = done;
  }

  #store(rows: Iterable<object>): void {
    for (const row of rows) {
      const key = (row as Dict)[this.#column];
      const text = String(key);
      if (key !== null && key !== undefined && !this.#rows.has(text)) this.#rows.set(text, row);
    }
  }
}

/** @internal Visits each field of the payload with its value, leaving out what cleaning will not reach. */
export function visitPayload(run: Run, visit: (field: Shape, value: unknown) => void): void {
  const walk = (shape: Shape | undefined, value: unknown, levels: number): void => {
    if (!shape || value === undefined || value === null || levels < 0) return;
    visit(shape, value);
    const plan = isDict(value) && shape.$plan?.((key) => getOwn(value, key));
    if (plan) {
      for (const entry of plan.entries) {
        const { disabled, default: fallback } = entry.field.options;
        const sent = readEntry(entry, value);
        if (!disabled) walk(entry.field, sent === undefined ? fallback : sent, levels - 1);
      }
    } else if (shape.$item && (shape.$kind === 'list' ? Array.isArray(value) : isDict(value))) {
      const items = Object.values(value);
      if (shape instanceof ListField && shape.$checkLength(items.length)) return;
      for (const [index, item] of items.entries()) walk(shape.$item(index) as Field | undefined, item, levels - 1);
    }
  };
  const { root } = run;
  walk(root.plan.body, root.data, root.settings.maxDepth);
}
