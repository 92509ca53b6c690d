// The rows that one request has seen to exist in a scope. A key that names one of them needs no second look.

import { sharedState } from '../../engine/cleaning/once.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import type { Scope } from '../../fields/choice/scope.ts';
import { type Dict, remember } from '../../objects.ts';
import type { Model } from '../model.ts';
import { identify } from '../sql/match.ts';

export class FoundRows {
  readonly #model: Model;
  readonly #ids = new Set<string>();

  constructor(model: Model) {
    this.#model = model;
  }

  static of(run: Run, model: Model, scope: Scope | undefined): FoundRows {
    const byScope = sharedState(run, model, () => new Map<Scope | undefined, FoundRows>());
    return remember(byScope, scope, () => new FoundRows(model));
  }

  /** Keeps the rows' unique values, and those of the columns by which they were found. */
  add(rows: readonly Dict[], foundBy: readonly string[]): void {
    for (const keys of [foundBy, ...this.#model.uniques]) {
      for (const row of rows) if (keys.every((key) => key in row)) this.#ids.add(this.#idOf(keys, row));
    }
  }

  has(keys: readonly string[], values: Dict): boolean {
    return this.#ids.has(this.#idOf(keys, values));
  }

  #idOf(keys: readonly string[], row: Dict): string {
    return `${keys} ${identify(this.#model, keys, row)}`;
  }
}
