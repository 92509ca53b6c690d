import { cleanNested, nestedOptions } from '../../engine/cleaning/clean-form.ts';
import { cleanItems } from '../../engine/cleaning/clean-items.ts';
import { cleanValue } from '../../engine/cleaning/clean-value.ts';
import { sharedState } from '../../engine/cleaning/once.ts';
import { type NestedOptions, Run } from '../../engine/cleaning/run.ts';
import type { Meta } from '../../engine/declaring/options.ts';
import { contentOf, type Entry, type Plan, readEntry, sentKey } from '../../engine/declaring/plan.ts';
import { NEVER } from '../../engine/declaring/quick.ts';
import type { Shape } from '../../engine/declaring/shape.ts';
import { IgnoreStrategy } from '../../engine/declaring/strategies.ts';
import { BuiltInField, type Field, refusesEmpty } from '../../engine/field.ts';
import { listOf } from '../../engine/writing/collections.ts';
import { itemOf } from '../../engine/writing/field-writer.ts';
import type { SchemaContext, SchemaWriter } from '../../engine/writing/json-schema.ts';
import type { Writer } from '../../engine/writing/writer.ts';
import { ensure, ensureCounts } from '../../errors/definition-error.ts';
import { BODY, type Failure, fail, gather, type Outcome, onValue } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { BooleanField } from '../../fields/choice/boolean.ts';
import { invalidChoice } from '../../fields/choice/choice.ts';
import type { Key, Queryset } from '../../fields/choice/lookup.ts';
import { ModelChoiceField } from '../../fields/choice/model-choice.ts';
import { Relation } from '../../fields/choice/relation.ts';
import { scopeOf } from '../../fields/choice/scope.ts';
import { AnyField } from '../../fields/container/any.ts';
import { checkRowCount } from '../../fields/container/form-set.ts';
import { FormField } from '../../fields/container/nested.ts';
import { ensureForm, type Form, planOf } from '../../form/form.ts';
import { type Dict, getOwn, isDict, isEmptyDict, remember } from '../../objects.ts';
import type { JsonSchema } from '../../validators/rules.ts';
import { bindingOf, DELETE, type RowSet } from '../binding.ts';
import { chosenFor, type FieldFor, withOptions } from '../columns/chosen-field.ts';
import { makeField, specOf } from '../columns/column-field.ts';
import type { ForeignKey } from '../foreign-keys.ts';
import { askAhead, type Stretch } from '../lookups/ahead.ts';
import { withinScope } from '../lookups/find-rows.ts';
import { isPlainQueryset, originOf, querysetOf } from '../lookups/queryset.ts';
import { columnOf, type Model } from '../model.ts';
import type { RowOptions } from '../saving/check.ts';
import { countRows, parentId } from '../saving/expectations.ts';
import { databaseIn, runEach } from '../sql/database.ts';
import { identify } from '../sql/match.ts';
import { askTogether, formRunOf } from '../sql/together.ts';
import { inTurn } from '../sql/turns.ts';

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

const flag = /* @__PURE__ */ new BooleanField({ required: false, strict: true });

/** True, false or null for an item's mark, in any spelling of a boolean, and a failure for anything else. */
function deleteMark(item: unknown, run: Run): Outcome {
  return cleanValue(flag, getOwn(item, DELETE), run.with({ textual: true, verbatim: false }));
}

/** A form with other fields, under the name and with the docs of the one that the program has declared. */
function variantOf(form: typeof Form, suffix: string, fields: Dict, meta?: Meta): typeof Form {
  const { docs } = form.$definition.meta;
  const variant = form.extend(fields, { ...meta, docs: { ...docs, name: docs?.name && docs.name + suffix } });
  return Object.defineProperty(variant, 'name', { value: form.name + suffix });
}

function keyFieldOf(model: Model, key: string, fieldFor: FieldFor | undefined, options: Dict): Field {
  const column = columnOf(model, key);
  const spec = specOf(column);
  if (spec) return makeField(spec, options);
  const chosen = chosenFor(column, fieldFor);
  return chosen ? withOptions(chosen, { readOnly: false, ...options }) : makeField([AnyField, {}], options);
}

/** A response has the form's own fields alone, and none of the rows that cleaned data marks for deletion. */
function rowsWriter(form: typeof Form): Writer {
  const { write, describe, keys } = listOf(itemOf(new FormField({ form: form as never })));
  const kept = (rows: unknown): unknown =>
    Array.isArray(rows) ? rows.filter((row) => getOwn(row, DELETE) !== true) : rows;
  return { write: (rows, writing) => write(kept(rows), writing), describe, keys };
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
  readonly #rows: Queryset<object>;
  readonly #finder: Relation | undefined;
  /** Whether the key is a field of the form, so that a new row brings its own. */
  readonly #writableKey: boolean;

  constructor(given: unknown, options: RowSetOptions, foreignKey?: ForeignKey) {
    super(options);
    ensureCounts(options, 'minNum', 'maxNum');
    const form = ensureForm(given, 'form');
    const { model, impliedKeys, fieldFor, skipped } = bindingOf(form.$definition);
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
    this.#rows = options.queryset ?? querysetOf({ model, where: undefined, fieldFor });
    this.#finder = key ? new Relation(this.#rows, key) : undefined;

    const withoutParent: Dict = {};
    const changes: Dict = {};
    if (key && !this.#writableKey)
      changes[key] = keyFieldOf(model, key, fieldFor, {
        required: false,
        nullable: true,
        emptyValue: null,
        strict: false,
      });
    if (options.canDelete) changes[DELETE] = flag;
    // The parent decides where its rows belong, whatever the client says.
    const parentNames = foreignKey ? [foreignKey.key, foreignKey.key.replace(/(_i|I)d$/, '')] : [];
    for (const name of parentNames) {
      const field = form.fields[name];
      if (field && !field.options.readOnly && (field instanceof ModelChoiceField || name === foreignKey?.key))
        withoutParent[name] = null;
    }
    const shown = { ...withoutParent };
    // Without its key, a row that is sent back would be added again. Cleaned data lacks the key of a new row.
    if (key && !keyField && skipped.includes(key))
      shown[key] = keyFieldOf(model, key, fieldFor, { readOnly: true, default: () => undefined });
    this['~holds'] = rowsWriter(isEmptyDict(shown) ? form : variantOf(form, '', shown));
    // The mark keeps its name under any `keyCase`.
    const meta = options.canDelete ? { mapping: { [DELETE]: DELETE } } : {};
    this.#rowForm = variantOf(form, 'Row', { ...changes, ...withoutParent }, meta);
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

  /** An empty list is cleaned like any other, unless it is refused, because `minNum` applies to it. */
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
      onValue(this.#load(items, parent, run), () => {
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
    const parent = this.foreignKey && (run.options.instance as Dict | undefined);
    if (items.length === 0 || (this.foreignKey && !parent)) return [];
    const [keys, lookups] = [this.#keysOf(items), [] as Stretch];
    const source = { options: { queryset: this.#rows } } as never;
    if (keys.length > 0 && isPlainQueryset(source))
      lookups.push([originOf(source), () => this.#finder?.find(keys, this.#rowRun(run))]);
    if (parent && this.#hasLimits) lookups.push([this, () => this.#countStored(parent, run)]);
    return lookups;
  }

  instanceOf(data: Dict, run: Run, parent: Dict | undefined): Dict | undefined {
    const id = this.key && data[this.key];
    if ((id ?? '') === '') return undefined;
    // Cleaned data has the key as the row has it, which may be no text or number.
    const known = this.#found(run).byId.get(identify(this.model, [this.key as string], data));
    const row = known ? this.#ifUnder(parent, known) : this.#stored(id, parent, run);
    if (!row && !this.#writableKey)
      throw new Error(`A hook has put in a row of ${this.model.name} whose id the request did not name.`);
    return row;
  }

  #idOf(item: unknown): unknown {
    const id =
      this.key && isDict(item)
        ? readEntry(this.rowPlan.byName.get(this.key) as Entry, contentOf(this.rowPlan, item))
        : undefined;
    return id === '' || id === null ? undefined : id;
  }

  /** A run in which the scope of the rows' form holds too. */
  #rowRun(run: Run): Run {
    return new Run(this.rowPlan, undefined, {}).nestIn(run);
  }

  /** The rows that the request has named: by the keys that it has sent, and by their own. And how many each parent has. */
  #found(run: Run): Record<'bySent' | 'byId', Map<string, Dict>> & { counts: Map<Dict, Promise<number>> } {
    return sharedState(run, this, () => ({ bySent: new Map(), byId: new Map(), counts: new Map() }));
  }

  #stored(id: unknown, parent: Dict | undefined, run: Run): Dict | undefined {
    const key = this.#finder?.toKey(id);
    const row = key === undefined ? undefined : this.#found(run).bySent.get(String(key));
    return row && this.#ifUnder(parent, row);
  }

  #ifUnder(parent: Dict | undefined, row: Dict): Dict | undefined {
    if (!this.foreignKey) return row;
    const { key } = this.foreignKey;
    return parent && identify(this.model, [key], row) === parentId(this, parent) ? row : undefined;
  }

  #keysOf(items: unknown[]): Key[] {
    return items.flatMap((item) => this.#finder?.toKey(this.#idOf(item)) ?? []);
  }

  get #hasLimits(): boolean {
    return this.minNum > 0 || Number.isFinite(this.maxNum);
  }

  #load(items: unknown[], parent: Dict | undefined, run: Run): Outcome {
    const keys = this.#keysOf(items);
    if (!this.#finder || keys.length === 0 || (this.foreignKey && !parent)) return undefined;
    const rowRun = this.#rowRun(run);
    const found = onValue(this.#finder.find(keys, rowRun), (rows) => withinScope(this.model, rows as Dict[], rowRun));
    return onValue(found, (rows) => {
      const { bySent, byId } = this.#found(run);
      for (const [index, row] of rows.entries()) {
        if (!row) continue;
        bySent.set(String(keys[index]), row);
        byId.set(identify(this.model, this.model.primary, row), row);
      }
    });
  }

  #countKept(items: unknown[], run: Run): number {
    const { canDelete } = this.#options;
    return items.filter((item) => !canDelete || deleteMark(contentOf(this.rowPlan, item), run) !== true).length;
  }

  /** A set counts the rows that it is sent; an inline set, those that its parent will have. */
  #checkCount(items: unknown[], parent: Dict | undefined, run: Run): Outcome {
    const check = (rows: number): Failure | undefined => checkRowCount(rows, this);
    const kept = this.#countKept(items, run);
    if (!parent || !this.foreignKey || kept > this.maxNum || !this.#hasLimits) return check(kept);
    return Promise.all([this.#countStored(parent, run), this.#load(items, parent, run)]).then(([stored]) => {
      const named = new Set(items.map((item) => this.#stored(this.#idOf(item), parent, run)).filter(Boolean));
      return check(stored - named.size + kept);
    });
  }

  /** The parents of a list are counted by one query. */
  #countStored(parent: Dict, run: Run): Promise<number> {
    return remember(this.#found(run).counts, parent, () => this.#count(parent, run));
  }

  async #count(parent: Dict, run: Run): Promise<number> {
    const counts = await askTogether(run, this, parent, async (parents) => {
      askAhead(run, this);
      const db = databaseIn(run.extras);
      const found = new Map<string, number>();
      await inTurn(db, () => runEach(countRows(db, this, scopeOf(this.#rowRun(run)), parents, found)));
      return found;
    });
    return counts.get(parentId(this, parent)) ?? 0;
  }

  /** An id or a mark for deletion beside the envelope would be ignored, and the item would become a new row. */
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
    const id = this.#idOf(item);
    const instance = this.#stored(id, parent, run);
    const deletes = deleteMark(contentOf(this.rowPlan, item), run);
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
      // Unlike the items of any other list, a row is changed by its id, and so is merged into.
      $kept: partial && instance && run.visit.isMergePatch ? {} : undefined,
      instance,
      inSet: true,
      rowKey: this.key,
    };
    // The id is put back, because `clean()` may have returned data without it.
    return onValue(cleanNested(this.rowPlan, item, run, options), (data: Dict) => Object.assign(data, identity));
  }
}
