import { cleanerOf, cleanItems } from '../../engine/clean-items.ts';
import type { Field } from '../../engine/field.ts';
import type { Run } from '../../engine/run.ts';
import { ensure } from '../../errors/definition-error.ts';
import { fail, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { invalidChoice } from '../../fields/choice/choice.ts';
import { type Key, Lookup, type QuerysetFunction } from '../../fields/choice/lookup.ts';
import { Relation } from '../../fields/choice/relation.ts';
import { scopeOf } from '../../fields/choice/scope.ts';
import type { Dict } from '../../objects.ts';
import { makeField, specOf } from '../columns/column-field.ts';
import { columnOf, type Model } from '../model.ts';
import { type Origin, originOf, queryset } from '../queryset.ts';
import { LinkField, type LinkOptions } from './link-field.ts';

/** A row that a request has named, and that saving will make. */
const missing = new WeakSet<object>();

export const isMissing = (row: unknown): row is Dict => missing.has(row as object);

/**
 * A many-to-many field with `create`. A name that no row has cleans to a row of that name alone, which saving inserts.
 * Codes: those of `ModelMultipleChoiceField`, and those of the column's own field.
 */
export class CreatingField extends LinkField {
  readonly #model: Model;
  readonly #column: string;
  readonly #name: Field;
  /** Finds the rows that hold a name, though the field may not choose them. */
  readonly #holders: QuerysetFunction<object>;

  constructor(options: LinkOptions) {
    super(options);
    const { model } = originOf(this) as Origin;
    const spec = specOf(columnOf(model, options.toFieldName));
    ensure(spec, `Rows of ${model.name} cannot be created from "${options.toFieldName}": no field is known for it.`);
    this.#model = model;
    this.#column = options.toFieldName;
    this.#name = makeField(spec, { strict: false, minLength: 1 });
    this.#holders = queryset(model.table);
  }

  override $parse(value: unknown, run: Run): Outcome<Dict[]> {
    if (!Array.isArray(value)) return fail(messages.invalidList);
    return onValue(cleanItems(cleanerOf(this.#name), value, run), (cleaned) => {
      const names = new Map(
        cleaned.map((name) => [String(name), typeof name === 'object' ? String(name) : (name as Key)]),
      );
      const keys = [...names.values()];
      return onValue(this.$relation.find(keys, run), (found) => {
        const rows = keys.map((key, index) => (found[index] as Dict | undefined) ?? this.#missingRow(key));
        return onValue(this.#refuseHeld(rows.filter(isMissing), run), () => rows);
      });
    });
  }

  #missingRow(key: Key): Dict {
    const row = { [this.#column]: key };
    missing.add(row);
    return row;
  }

  /** A row outside `where`, or one of another scope under a constraint that spans them, keeps its name from being made. */
  #refuseHeld(rows: Dict[], run: Run): Outcome<undefined> {
    const scope = scopeOf(run);
    if (rows.length === 0 || !(scope || originOf(this)?.where)) return undefined;
    const names = rows.map((row) => row[this.#column] as Key);
    const spansScopes = this.#model.uniques.some((keys) => keys.length === 1 && keys[0] === this.#column);
    const holders = spansScopes
      ? Lookup.of(run, this.#holders, this.#column, () => []).find(names, run)
      : new Relation(this.#holders, this.#column).find(names, run);
    return onValue(holders, (found) => {
      const index = found.findIndex(Boolean);
      return index < 0 ? undefined : invalidChoice(names[index]);
    });
  }
}
