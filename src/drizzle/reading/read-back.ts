// `save({ load: true })` reads within the save, so that it sees just what was written, and costs a batch no round trip.

import type { Dict } from '../../objects.ts';
import type { Write } from '../saving/write.ts';
import { type Database, type Statement, takesBatches } from '../sql/database.ts';
import { identify, matchAny } from '../sql/match.ts';
import { runRounds } from '../sql/run-together.ts';
import type { Loading } from './loading.ts';
import { loadRounds, type Rounds, selectRounds } from './rounds.ts';

/** A column of a saved row: its value or, in a batch, SQL that finds it. */
export type KeyOf = (write: Write, key: string) => unknown;

export class ReadBack {
  readonly #loading: Loading;
  readonly #writes: readonly Write[];
  readonly #rowOf: (write: Write) => Dict;
  #rows: Dict[] = [];
  /** The rounds of reading. Those that do not fit into the batch are run by `finish`. */
  #rounds: Rounds | undefined;

  constructor(loading: Loading, writes: readonly Write[], rowOf: (write: Write) => Dict) {
    this.#loading = loading;
    this.#writes = writes;
    this.#rowOf = rowOf;
  }

  /** The last statements of one try at the save. */
  *statements(db: Database, keyOf: KeyOf): Generator<Statement> {
    const { model } = this.#loading;
    const isBatch = takesBatches(db);
    // A row that no statement has returned may have changed since it was read.
    if (model.primary.length > 0 && (isBatch || this.#writes.some((write) => !write.row))) {
      const keys = this.#writes.map((write) =>
        Object.fromEntries(model.primary.map((key) => [key, keyOf(write, key)])),
      );
      this.#rows = [];
      this.#rounds = selectRounds(db, this.#loading, matchAny(model, model.primary, keys), this.#rows);
    } else if (!isBatch) {
      this.#rows = this.#saved();
      this.#rounds = loadRounds(db, this.#loading, this.#rows);
    }
    if (isBatch) yield* this.#rounds?.next().value ?? [];
    else for (const round of this.#rounds ?? []) yield* round;
  }

  /** The loaded rows, in the order of the writes. */
  async finish(db: Database): Promise<Dict[]> {
    await runRounds(db, this.#rounds ?? []);
    const { model } = this.#loading;
    if (model.primary.length === 0 && !takesBatches(db)) return this.#rows;
    const byId = new Map(this.#rows.map((row) => [identify(model, model.primary, row), row]));
    const saved = this.#saved();
    const read = saved.map((row) => byId.get(identify(model, model.primary, row)));
    if (!read.includes(undefined)) return read as Dict[];
    // Some rows were not read back: the table has no key, or a trigger's inserts have shifted the rowids that the batch expected.
    await runRounds(db, loadRounds(db, this.#loading, saved));
    return saved;
  }

  #saved(): Dict[] {
    return this.#writes.map((write) => ({ ...this.#rowOf(write) }));
  }
}
