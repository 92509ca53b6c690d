import { cleanerOf, cleanItems } from '../../engine/cleaning/clean-items.ts';
import { cleanValue } from '../../engine/cleaning/clean-value.ts';
import { sharedState } from '../../engine/cleaning/once.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import type { Field } from '../../engine/field.ts';
import { ensure } from '../../errors/definition-error.ts';
import { fail, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { invalidChoice } from '../../fields/choice/choice.ts';
import { type Key, Lookup, visitPayload } from '../../fields/choice/lookup.ts';
import { type Scope, scopeOf } from '../../fields/choice/scope.ts';
import { type Dict, remember } from '../../objects.ts';
import { chosenFor } from '../columns/chosen-field.ts';
import { makeField, specOf } from '../columns/column-field.ts';
import { askAhead } from '../lookups/ahead.ts';
import { FoundRows } from '../lookups/found-rows.ts';
import { conditionOf, type Origin, originOf } from '../lookups/queryset.ts';
import { columnOf } from '../model.ts';
import { sizeOf } from '../sql/complaint.ts';
import { databaseIn, runEach } from '../sql/database.ts';
import { LONGEST_VALUE } from '../sql/match.ts';
import { scopeCondition } from '../sql/scope.ts';
import { readSpellings, type Spelling } from '../sql/spellings.ts';
import { inTurn } from '../sql/turns.ts';
import { LinkField, type LinkOptions } from './link-field.ts';

/** The rows that a request has named and that do not exist yet. Saving inserts them. */
const missing = new WeakSet<object>();

export const isMissing = (row: unknown): row is Dict => missing.has(row as object);

function missingRow(row: Dict): Dict {
  missing.add(row);
  return row;
}

/** Each field gets its own copy of a missing row, because a hook may add values to it. */
const ownCopyIfMissing = (row: Dict): Dict => (isMissing(row) ? missingRow({ ...row }) : row);

const toName = (cleaned: unknown): Key => (typeof cleaned === 'object' ? String(cleaned) : (cleaned as Key));

/** The row to link for a name, stored or missing. Undefined if the name belongs to a row that may not be chosen. */
interface Answer {
  readonly name: Key;
  readonly row: Dict | undefined;
}

/**
 * A many-to-many field with `create`. A name that no row has cleans to a row of that name alone, which saving inserts.
 * Codes: those of `ModelMultipleChoiceField`, and those of the column's own field.
 */
export class CreatingField extends LinkField {
  readonly #origin: Origin;
  readonly #column: string;
  readonly #name: Field;

  constructor(options: LinkOptions) {
    super(options);
    this.#origin = originOf(this) as Origin;
    this.#column = options.toFieldName;
    const { model, fieldFor } = this.#origin;
    const column = columnOf(model, this.#column);
    const spec = specOf(column);
    const name = chosenFor(column, fieldFor) ?? (spec && makeField(spec, { strict: false, minLength: 1 }));
    ensure(name, `Rows of ${model.name} cannot be created from "${this.#column}". Choose a field for it in fieldFor.`);
    this.#name = name;
  }

  override $choose(value: unknown, run: Run): Outcome<Dict[]> {
    if (!Array.isArray(value)) return fail(messages.invalidList);
    return onValue(cleanItems(cleanerOf(this.#name), value, run), (cleaned) => {
      const names = cleaned.map(toName);
      return onValue(this.#lookup(run).find(names, run), (found) => {
        const answers = found as Answer[];
        const held = answers.findIndex(({ row }) => !row);
        return held < 0
          ? [...new Set(answers.map(({ row }) => row as Dict))].map(ownCopyIfMissing)
          : invalidChoice(names[held]);
      });
    });
  }

  /** Asks for the names that the payload has. */
  prefetch(run: Run): Outcome {
    return this.#lookup(run).find([], run);
  }

  /** All the names that a request has for this field take one query. */
  #lookup(run: Run): Lookup {
    const scope = scopeOf(run);
    const byScope = sharedState(run, this, () => new Map<Scope | undefined, Lookup>());
    return remember(byScope, scope, () => {
      const ask = (names: Key[]): Promise<Answer[]> => this.#ask(names, scope, run);
      return new Lookup(ask, 'name', () => this.#namesInPayload(run));
    });
  }

  #namesInPayload(run: Run): Key[] {
    const names: Key[] = [];
    visitPayload(run, (field, value) => {
      if (field !== (this as object) || !Array.isArray(value)) return;
      // A field from `fieldFor` may run the program's code, so it is not called early, and the names are taken as sent.
      const cleaned = this.#origin.fieldFor ? value : value.map((item) => cleanValue(this.#name, item, run));
      for (const item of cleaned) if (this.$relation.toKey(item) !== undefined) names.push(item as Key);
    });
    return names;
  }

  async #ask(names: Key[], scope: Scope | undefined, run: Run): Promise<Answer[]> {
    askAhead(run, this.#origin);
    const [{ model }, key, db] = [this.#origin, this.#column, databaseIn(run.extras)];
    // A name cannot be created if a row outside `where` has it, or a row of another scope where the column is unique by itself.
    const spansScopes = model.uniques.some((keys) => keys.length === 1 && keys[0] === key);
    const among = spansScopes ? undefined : scopeCondition(model, scope);
    const allowed = await conditionOf(this.#origin, run.extras, scope);
    const found = new Map<string, Spelling>();
    const values = names.filter((name) => sizeOf(name) <= LONGEST_VALUE);
    await inTurn(db, () => runEach(readSpellings(db, { model, key, values, among, allowed }, found)));
    FoundRows.of(run, model, scope).add(
      [...found.values()].flatMap(({ row }) => (row ? [row] : [])),
      [key],
    );
    const rows = new Map<string, Dict | undefined>();
    return names.map((name) => {
      const { first, row, isHeld } = found.get(String(name)) ?? { first: name };
      return {
        name,
        row: remember(rows, String(first), () => row ?? (isHeld ? undefined : missingRow({ [key]: first }))),
      };
    });
  }
}
