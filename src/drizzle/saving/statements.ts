import { and, inArray, is, SQL, sql } from 'drizzle-orm';
import { ensure } from '../../errors/definition-error.ts';
import { BODY, fail } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import type { Scope } from '../../fields/choice/scope.ts';
import { type Dict, groupBy } from '../../objects.ts';
import { type Binding, bindingOf } from '../binding.ts';
import { type LinkChanges, type NewTarget, newTargetsOf } from '../links/link-changes.ts';
import { ownerValues } from '../links/stored-links.ts';
import { columnOf, type Model } from '../model.ts';
import type { Database, Statement } from '../sql/database.ts';
import { Computed } from '../sql/json-rows.ts';
import { identify } from '../sql/match.ts';
import { RowWriter } from '../sql/row-writer.ts';
import { scopeCondition, scopeValues } from '../sql/scope.ts';
import { goneFault, SaveConflict } from './expectations.ts';
import { movesOf } from './moves.ts';
import { sparingUnchanged, touchesOf } from './updates.ts';
import { faultAt, faultAtField, knownValue, type Write } from './write.ts';

/** Drizzle's own defaults are worked out beforehand, because a key made by one is needed for the rows that refer to it. */
function withRuntimeDefaults(model: Model, given: Dict): Dict {
  const values = { ...given };
  for (const [key, column] of Object.entries(model.columns)) {
    const make = column.defaultFn ?? (column.default === undefined ? column.onUpdateFn : undefined);
    if (make && !(key in values)) values[key] = make();
  }
  return values;
}

/** A row that a save inserts. */
type NewRow = Write | NewTarget;

/** A trigger has dropped a new row without an error. Which of a statement's rows that was cannot always be told. */
function refuseSkipped(): never {
  throw new SaveConflict(fail(messages.brokenConstraint, undefined, [BODY]).faults);
}

const storedOf = (write: Write): Dict => (write.stored ?? write.instance) as Dict;

const depthOf = (write: Write): number => (write.parent ? depthOf(write.parent.write) + 1 : 0);

/** Makes the statements of one try at a save. `writes` has parents before their children. */
export class Statements {
  readonly #writer: RowWriter;
  readonly #writes: readonly Write[];
  readonly #links: readonly LinkChanges[];
  readonly #moves: ReadonlyMap<Write, Dict>;
  readonly #touches: ReadonlyMap<Write, Dict>;
  /** What is known of each inserted row before a batch is over: its values, and its place among the table's new rows. */
  readonly #inserted = new Map<NewRow, { readonly values: Dict; readonly serial: number }>();

  constructor(db: Database, writes: readonly Write[], links: readonly LinkChanges[]) {
    this.#writer = new RowWriter(db);
    this.#writes = writes;
    this.#links = links;
    this.#moves = movesOf(writes);
    this.#touches = touchesOf(writes, links);
  }

  /** A stored row's values between the two halves of the save. */
  readonly rowOf = (write: Write): Dict => ({ ...storedOf(write), ...this.#moves.get(write) });

  /** The first half: links go, rows move out of the way, and rows are deleted, children before their parents. */
  *removals(): Generator<Statement> {
    for (const { group, removed } of this.#links) {
      const { model, owner, target } = group.junction;
      yield* this.#writer.delete(
        model,
        [owner.key, target.key],
        removed.map(([, link]) => link),
        scopeCondition(model, group.scope),
        ([left]) => {
          const id = identify(model, [owner.key], left as Dict);
          const [write] = removed.find(([, link]) => identify(model, [owner.key], link) === id) ?? removed[0] ?? [];
          throw new SaveConflict([faultAtField(write as Write, group.name, messages.brokenConstraint)]);
        },
      );
    }
    yield* this.#update([...this.#moves.keys()], (write) => this.#moves.get(write) as Dict, storedOf);
    const deleted = this.#writes.filter((write) => write.action === 'delete').reverse();
    for (const [plan, ofPlan] of groupBy(deleted, (write) => write.plan)) {
      for (const [scope, writes] of groupBy(ofPlan, (write) => write.scope)) {
        yield* this.#delete(bindingOf(plan.definition), scope, writes);
      }
    }
  }

  /** The second half: rows are updated and inserted, parents before their children, and then links are added. */
  *additions(): Generator<Statement> {
    for (const level of groupBy(this.#writes, depthOf).values()) {
      const isUpdated = (write: Write): boolean => write.action === 'update' && this.#moves.get(write) !== write.values;
      yield* this.#update(
        level.filter((write) => isUpdated(write) || this.#touches.has(write)),
        (write) => ({ ...this.#touches.get(write), ...(isUpdated(write) && write.values) }),
        this.rowOf,
      );
      const inserted = level.filter((write) => write.action === 'insert');
      for (const [model, writes] of groupBy(inserted, (write) => write.model)) yield* this.#insert(model, writes);
    }
    for (const [model, targets] of groupBy(newTargetsOf(this.#links), (target) => target.model))
      yield* this.#insert(model, targets);
    for (const { group, added } of this.#links) {
      const { model, owner, target } = group.junction;
      const rows = added.map(([write, chosen]) => ({
        [owner.key]: this.keyOf(write, owner.targetKey),
        [target.key]: 'model' in chosen ? this.keyOf(chosen, target.targetKey) : chosen.key,
        ...scopeValues(model, group.scope),
      }));
      yield* this.#writer.insert(
        model,
        rows.map((row) => ({ values: withRuntimeDefaults(model, row) })),
        refuseSkipped,
      );
    }
  }

  *#delete({ model, junctions }: Binding, scope: Scope | undefined, writes: Write[]): Generator<Statement> {
    const rows = writes.map(storedOf);
    const inScope = scopeCondition(model, scope);
    for (const junction of Object.values(junctions)) {
      const { key, targetKey } = junction.owner;
      // A junction without the scope's columns does not show whose its links are.
      const own = sql`(select ${columnOf(model, targetKey)} from ${model.table} where ${inScope})`;
      const where = and(scopeCondition(junction.model, scope), inScope && inArray(columnOf(junction.model, key), own));
      const owners = rows.map((row) => ownerValues(junction, row));
      yield* this.#writer.delete(junction.model, [key], owners, where);
    }
    yield* this.#writer.delete(model, model.primary, rows, inScope, (left) => {
      const ids = new Set(left.map((row) => identify(model, model.primary, row)));
      const refused = writes.filter((write) => ids.has(identify(model, model.primary, storedOf(write))));
      throw new SaveConflict(
        (refused.length > 0 ? refused : writes).map((write) => faultAt(write, [], messages.brokenConstraint)),
      );
    });
  }

  *#update(writes: Write[], valuesOf: (write: Write) => Dict, rowOf: (write: Write) => Dict): Generator<Statement> {
    for (const [model, ofModel] of groupBy(writes, (write) => write.model)) {
      const identified =
        model.primary.length > 0 &&
        ofModel.every(({ instance }) => model.primary.every((key) => instance?.[key] !== undefined));
      ensure(identified, `To update ${model.name}, the instance must have its primary key.`);
      const planned = ofModel.map((write) => ({ write, values: sparingUnchanged(write, valuesOf(write)) }));
      for (const [keys, group] of groupBy(planned, ({ values }) => Object.keys(values).join())) {
        const changes = group.map(({ write, values }) => {
          const take = (row: Dict | undefined): void => {
            if (!row) throw new SaveConflict([goneFault(write)]);
            write.row = row;
          };
          return { instance: rowOf(write), values, take };
        });
        if (keys) yield* this.#writer.update(model, changes);
      }
    }
  }

  *#insert(model: Model, rows: readonly NewRow[]): Generator<Statement> {
    const prepared = rows.map((row) => {
      const parent = 'parent' in row ? row.parent : undefined;
      const link = parent && { [parent.foreignKey.key]: this.keyOf(parent.write, parent.foreignKey.targetKey) };
      const take = (stored: Dict | undefined): void => {
        if (!stored && model.dialect !== 'mysql') refuseSkipped();
        if (!stored) throw new Error(`The database has not returned the new row of ${model.name}.`);
        row.row = stored;
      };
      return { row, values: { ...withRuntimeDefaults(model, row.values), ...link }, take };
    });
    // Rows that bring their own key go first, so that the rows which the database numbers get consecutive ids.
    const isNumbered = ({ values }: { values: Dict }): number =>
      Number(model.primary.some((key) => values[key] === undefined));
    prepared.sort((a, b) => isNumbered(a) - isNumbered(b));
    for (const [index, { row, values }] of prepared.entries()) {
      this.#inserted.set(row, { values, serial: this.#writer.insertedInto(model) + index + 1 });
    }
    yield* this.#writer.insert(model, prepared);
  }

  /** A column of a row that others refer to: its value or, in a batch, SQL that finds it. */
  readonly keyOf = (of: NewRow, key: string): unknown => {
    const inserted = this.#inserted.get(of);
    if (!inserted) return knownValue(of as Write, key);
    const known = (of.row ?? inserted.values)[key];
    const isUnknown = known === undefined || is(known, SQL) || known instanceof Computed;
    return isUnknown ? this.#writer.reference(of.model, key, inserted.serial) : known;
  };
}
