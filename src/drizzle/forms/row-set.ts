import { nestedOptions, runNestedForm } from '../../engine/cleaning/clean-form.ts';
import { cleanItems } from '../../engine/cleaning/clean-items.ts';
import { cleanValue } from '../../engine/cleaning/clean-value.ts';
import { sentKey, withoutEnvelope } from '../../engine/cleaning/payload.ts';
import type { NestedOptions, Run } from '../../engine/cleaning/run.ts';
import { refusesEmpty } from '../../engine/declaring/field-options.ts';
import type { Plan } from '../../engine/declaring/plan.ts';
import { NEVER } from '../../engine/declaring/quick.ts';
import type { Shape } from '../../engine/declaring/shape.ts';
import { IgnoreStrategy } from '../../engine/declaring/strategies.ts';
import { BuiltInField, type Field } from '../../engine/field.ts';
import type { SchemaContext, SchemaWriter } from '../../engine/writing/json-schema.ts';
import type { Writer } from '../../engine/writing/writer.ts';
import { ensure, ensureCounts } from '../../errors/definition-error.ts';
import { BODY, type Failure, fail, gather, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { invalidChoice } from '../../fields/choice/choice.ts';
import type { Queryset } from '../../fields/choice/lookup.ts';
import { checkRowCount } from '../../fields/container/form-set.ts';
import { FormField } from '../../fields/container/nested.ts';
import { ensureForm, type Form, planOf } from '../../form/form.ts';
import { type Dict, getOwn, isDict } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { bindingOf, DELETE, type RowSet } from '../binding.ts';
import type { ForeignKey } from '../foreign-keys.ts';
import type { Stretch } from '../lookups/ahead.ts';
import { querysetOf } from '../lookups/queryset.ts';
import { columnOf, type Model } from '../model.ts';
import type { RowOptions } from '../saving/check.ts';
import { formRunOf } from '../sql/together.ts';
import { deleteMark, rowFormsOf } from './row-forms.ts';
import { StoredRows } from './stored-rows.ts';

export interface RowSetOptions<Row = object> {
  /** The rows that an id may name. The whole table by default. */
  readonly queryset?: Queryset<Row>;
  readonly minNum?: number;
  readonly maxNum?: number;
  /** Whether `DELETE: true` beside an id deletes that row. */
  readonly canDelete?: boolean;
  /** Whether new rows are refused. */
  readonly editOnly?: boolean;
}

/** @internal A list of rows of one table. An item with an id changes or deletes that row; one without is new. */
export class RowSetField extends BuiltInField<Dict[], object, unknown, never> implements RowSet {
  static $strategy: unknown = IgnoreStrategy;
  override $shape: Shape = { kind: 'list', item: () => this.#rowField };
  declare readonly '~holds': Writer;
  readonly model: Model;
  readonly foreignKey: ForeignKey | undefined;
  readonly key: string | undefined;
  readonly minNum: number;
  readonly maxNum: number;
  readonly #options: RowSetOptions & { partial?: boolean };
  readonly #rowForm: typeof Form;
  readonly #rowField: Field;
  readonly #stored: StoredRows;
  /** Whether the key is a field of the form, so that a new row brings its own. */
  readonly #writableKey: boolean;

  constructor(given: unknown, options: RowSetOptions, foreignKey?: ForeignKey) {
    super(options);
    ensureCounts(options, 'minNum', 'maxNum');
    const form = ensureForm(given, 'form');
    const { model, impliedKeys, fieldFor } = bindingOf(form.$definition);
    const key = model.primary.length === 1 ? model.primary.find((column) => column !== foreignKey?.key) : undefined;
    ensure(
      key || !(options.canDelete || options.editOnly),
      `To change or delete its rows, ${model.name} needs a primary key of one column.`,
    );
    this.foreignKey = foreignKey;
    this.key = key;
    this.#options = options;
    this.model = model;
    this.minNum = options.minNum ?? 0;
    this.maxNum = options.maxNum ?? Number.POSITIVE_INFINITY;
    const keyField = key && (getOwn(form.fields, key) as Field | undefined);
    // A key that the database can make is the client's to choose only if the form lists it.
    this.#writableKey =
      !!keyField && !keyField.options.readOnly && !(impliedKeys.has(keyField) && columnOf(model, key).hasDefault);
    this.#stored = new StoredRows(this, options.queryset ?? querysetOf({ model, where: undefined, fieldFor }));
    const { rowForm, writer } = rowFormsOf(form, {
      key,
      foreignKey,
      canDelete: options.canDelete,
      writableKey: this.#writableKey,
    });
    this['~holds'] = writer;
    this.#rowForm = rowForm;
    this.#rowField = new FormField({ form: this.#rowForm as never }) as Field;
  }

  get rowPlan(): Plan {
    return planOf(this.#rowForm);
  }

  override $describe(context: SchemaContext): JsonSchema {
    const partialBody = !this.foreignKey && (context as SchemaWriter).partialBody;
    const minItems = refusesEmpty(this, context) ? 1 : undefined;
    const row = context.describe(this.#rowField);
    const { envelope, byName } = this.rowPlan;
    const id = byName.get(this.key)?.key;
    // A row that is deleted, or changed in part, needs no more than its id.
    const { canDelete, partial = partialBody } = this.#options;
    if (!id || !(canDelete || partial)) return { type: 'array', items: row, minItems };
    const lesser = (context as SchemaWriter).form(this.rowPlan, true);
    const required = { type: 'object', required: partial ? [id] : [id, DELETE] };
    const named =
      envelope === undefined || context.side === 'cleaned'
        ? required
        : { type: 'object', properties: { [envelope]: required } };
    const items = {
      anyOf: [row, lesser.$ref || named !== required ? { allOf: [lesser, named] } : { ...lesser, ...named }],
    };
    return { type: 'array', items, minItems };
  }

  /** `[]` counts as no value only where that gives `required`. Otherwise it reaches `$parse`, which checks `minNum`. */
  override $isEmpty(value: unknown): boolean {
    if (!this.foreignKey) return false;
    return (
      (value ?? '') === '' ||
      (refusesEmpty(this) && !this.#options.minNum && Array.isArray(value) && value.length === 0)
    );
  }

  override $empty(): unknown {
    return [];
  }

  override $parse(sent: unknown, run: Run): Outcome<Dict[]> {
    const items = sent === undefined ? [] : sent;
    if (!Array.isArray(items)) return fail(messages.notList);
    const owner = formRunOf(run);
    const parent = this.foreignKey && (owner.options.instance as Dict | undefined);
    const partial = (this.foreignKey ? this.#options.partial : owner.options.partial) === true;
    return onValue(this.#checkCount(items, parent, run), () =>
      onValue(this.#stored.load(items, parent, run), () => {
        const named = new Set<Dict>();
        const clean = (item: unknown): Outcome =>
          isDict(item) ? this.#cleanRow(item, parent, partial, named, run) : cleanValue(this.#rowField, item, run);
        return cleanItems({ quick: NEVER, clean }, items, run) as Outcome<Dict[]>;
      }),
    );
  }

  isOverfull(items: unknown[], run: Run): boolean {
    return this.#countKept(items, run) > this.maxNum;
  }

  lookupsFor(items: unknown[], run: Run): Stretch {
    return this.#stored.lookupsFor(items, run);
  }

  instanceOf(data: Dict, run: Run, parent: Dict | undefined): Dict | undefined {
    if (!this.key || (data[this.key] ?? '') === '') return undefined;
    const row = this.#stored.ofCleaned(data, run, parent);
    if (!row && !this.#writableKey)
      throw new Error(`A hook has put in a row of ${this.model.name} whose id the request did not name.`);
    return row;
  }

  #countKept(items: unknown[], run: Run): number {
    const { canDelete } = this.#options;
    return items.filter((item) => !canDelete || deleteMark(withoutEnvelope(this.rowPlan, item), run) !== true).length;
  }

  /** Checks `minNum` and `maxNum`: against the rows that are sent or, in an inline set, the rows that the parent will have. */
  #checkCount(items: unknown[], parent: Dict | undefined, run: Run): Outcome {
    const check = (rows: number): Failure | undefined => checkRowCount(rows, this);
    const kept = this.#countKept(items, run);
    if (!parent || !this.foreignKey || kept > this.maxNum || !this.#stored.hasLimits) return check(kept);
    return Promise.all([this.#stored.countUnder(parent, run), this.#stored.load(items, parent, run)]).then(
      ([stored]) => {
        const named = new Set(
          items.map((item) => this.#stored.withId(this.#stored.idOf(item), parent, run)).filter(Boolean),
        );
        return check(stored - named.size + kept);
      },
    );
  }

  /** Refuses an id or `DELETE` outside the envelope. It would be ignored there, and the item would become a new row. */
  #refuseBeside(item: Dict): Failure | undefined {
    const { envelope, byName } = this.rowPlan;
    if (envelope === undefined) return undefined;
    const entry = byName.get(this.key);
    let failure: Failure | undefined;
    for (const key of new Set([entry && sentKey(entry, item), this.key, DELETE])) {
      if (key !== undefined && key !== envelope && getOwn(item, key) !== undefined)
        failure = gather(failure, fail(messages.unknownField, undefined, [key]), BODY);
    }
    return failure;
  }

  #cleanRow(item: Dict, parent: Dict | undefined, partial: boolean, named: Set<Dict>, run: Run): Outcome {
    const misplaced = this.#refuseBeside(item);
    if (misplaced) return misplaced;
    const { canDelete, editOnly } = this.#options;
    const id = this.#stored.idOf(item);
    const instance = this.#stored.withId(id, parent, run);
    const deletes = deleteMark(withoutEnvelope(this.rowPlan, item), run);
    if (deletes && !(canDelete && deletes === true))
      return gather(undefined, canDelete ? (deletes as Failure) : fail(messages.unknownField), DELETE);
    if (id === undefined ? editOnly : !instance && (editOnly || deletes || !this.#writableKey)) {
      return gather(undefined, id === undefined ? fail(messages.required) : invalidChoice(id), this.key);
    }
    if (instance && named.has(instance)) return gather(undefined, fail(messages.notUnique), this.key);
    if (instance) named.add(instance);
    const identity = instance && { [this.key as string]: instance[this.key as string] };
    if (deletes) return { ...identity, [DELETE]: true };
    const options: RowOptions & NestedOptions = {
      ...nestedOptions(run, partial && !!instance),
      // A merge patch replaces the items of other lists. A row is named by its id, so the patch is merged into it.
      $kept: partial && instance && run.visit.isMergePatch ? {} : undefined,
      instance,
      inSet: true,
      rowKey: this.key,
    };
    // The id is put back, because `clean()` may have returned data without it.
    return onValue(runNestedForm(this.rowPlan, item, run, options), (data: Dict) => Object.assign(data, identity));
  }
}
