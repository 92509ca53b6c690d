import { sharedState } from '../../engine/cleaning/once.ts';
import { readEntry, withoutEnvelope } from '../../engine/cleaning/payload.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import type { Entry } from '../../engine/declaring/plan.ts';
import { type Outcome, onValue } from '../../errors/failure.ts';
import type { Key, Queryset } from '../../fields/choice/lookup.ts';
import { Relation } from '../../fields/choice/relation.ts';
import { scopeOf } from '../../fields/choice/scope.ts';
import { type Dict, isDict, remember } from '../../objects.ts';
import type { RowSet } from '../binding.ts';
import { askAhead, type Stretch } from '../lookups/ahead.ts';
import { withinScope } from '../lookups/find-rows.ts';
import { isPlainQueryset, originOf } from '../lookups/queryset.ts';
import { countRows, parentId } from '../saving/expectations.ts';
import { databaseIn, runEach } from '../sql/database.ts';
import { identify } from '../sql/match.ts';
import { askTogether } from '../sql/together.ts';
import { inTurn } from '../sql/turns.ts';

/** The rows in the database that a set's items name, and how many of them each parent has. Each is asked once a request. */
export class StoredRows {
  readonly #set: RowSet;
  readonly #rows: Queryset<object>;
  readonly #finder: Relation | undefined;

  constructor(set: RowSet, rows: Queryset<object>) {
    this.#set = set;
    this.#rows = rows;
    this.#finder = set.key ? new Relation(rows, set.key) : undefined;
  }

  lookupsFor(items: unknown[], run: Run): Stretch {
    const parent = this.#set.foreignKey && (run.options.instance as Dict | undefined);
    if (items.length === 0 || (this.#set.foreignKey && !parent)) return [];
    const [keys, lookups] = [this.#keysOf(items), [] as Stretch];
    const source = { options: { queryset: this.#rows } } as never;
    if (keys.length > 0 && isPlainQueryset(source))
      lookups.push([originOf(source), () => this.#finder?.find(keys, this.#rowRun(run))]);
    if (parent && this.hasLimits) lookups.push([this, () => this.countUnder(parent, run)]);
    return lookups;
  }

  /** The row that the key in cleaned data names. */
  ofCleaned(data: Dict, run: Run, parent: Dict | undefined): Dict | undefined {
    const id = data[this.#set.key as string];
    // Cleaned data has the row's own key, which may be an object such as a `Date`, and so is looked up by its fingerprint.
    const known = this.#found(run).byId.get(identify(this.#set.model, [this.#set.key as string], data));
    return known ? this.#ifUnder(parent, known) : this.withId(id, parent, run);
  }

  idOf(item: unknown): unknown {
    const id =
      this.#set.key && isDict(item)
        ? readEntry(this.#set.rowPlan.byName.get(this.#set.key) as Entry, withoutEnvelope(this.#set.rowPlan, item))
        : undefined;
    return id === '' || id === null ? undefined : id;
  }

  /** Looks up the rows that the items name, for `withId`. */
  load(items: unknown[], parent: Dict | undefined, run: Run): Outcome {
    const keys = this.#keysOf(items);
    if (!this.#finder || keys.length === 0 || (this.#set.foreignKey && !parent)) return undefined;
    const rowRun = this.#rowRun(run);
    const found = onValue(this.#finder.find(keys, rowRun), (rows) =>
      withinScope(this.#set.model, rows as Dict[], rowRun),
    );
    return onValue(found, (rows) => {
      const { bySent, byId } = this.#found(run);
      for (const [index, row] of rows.entries()) {
        if (!row) continue;
        bySent.set(String(keys[index]), row);
        byId.set(identify(this.#set.model, this.#set.model.primary, row), row);
      }
    });
  }

  withId(id: unknown, parent: Dict | undefined, run: Run): Dict | undefined {
    const key = this.#finder?.toKey(id);
    const row = key === undefined ? undefined : this.#found(run).bySent.get(String(key));
    return row && this.#ifUnder(parent, row);
  }

  /** The parents of a list are counted by one query. */
  countUnder(parent: Dict, run: Run): Promise<number> {
    return remember(this.#found(run).counts, parent, () => this.#count(parent, run));
  }

  get hasLimits(): boolean {
    return this.#set.minNum > 0 || Number.isFinite(this.#set.maxNum);
  }

  /** A run in which the scope of the rows' form holds too. */
  #rowRun(run: Run): Run {
    return run.emptyChild(this.#set.rowPlan);
  }

  /** This request's cache: the named rows by the key as sent and by primary key, and the number of rows of each parent. */
  #found(run: Run): Record<'bySent' | 'byId', Map<string, Dict>> & { counts: Map<Dict, Promise<number>> } {
    return sharedState(run, this, () => ({ bySent: new Map(), byId: new Map(), counts: new Map() }));
  }

  #ifUnder(parent: Dict | undefined, row: Dict): Dict | undefined {
    if (!this.#set.foreignKey) return row;
    const { key } = this.#set.foreignKey;
    return parent && identify(this.#set.model, [key], row) === parentId(this.#set, parent) ? row : undefined;
  }

  #keysOf(items: unknown[]): Key[] {
    return items.flatMap((item) => this.#finder?.toKey(this.idOf(item)) ?? []);
  }

  async #count(parent: Dict, run: Run): Promise<number> {
    const counts = await askTogether(run, this, parent, async (parents) => {
      askAhead(run, this);
      const db = databaseIn(run.extras);
      const found = new Map<string, number>();
      await inTurn(db, () => runEach(countRows(db, this.#set, scopeOf(this.#rowRun(run)), parents, found)));
      return found;
    });
    return counts.get(parentId(this.#set, parent)) ?? 0;
  }
}
