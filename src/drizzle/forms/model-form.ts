import type { Table } from 'drizzle-orm';
import type { Run } from '../../engine/cleaning/run.ts';
import type { Definition } from '../../engine/declaring/definition.ts';
import type { Exactly, Meta } from '../../engine/declaring/options.ts';
import { Field } from '../../engine/field.ts';
import { ensure } from '../../errors/definition-error.ts';
import { type Outcome, onValue } from '../../errors/failure.ts';
import type { DataOf } from '../../form/data-types.ts';
import { extendDefinition } from '../../form/extend.ts';
import { Form, planOf, subclass } from '../../form/form.ts';
import { type Dict, getOwn, mapValues } from '../../objects.ts';
import { bindingOf, columnFor, type ModelDefinition } from '../binding.ts';
import { referringOf } from '../foreign-keys.ts';
import { type Model, modelOf } from '../model.ts';
import { find, load, type ReadOptions } from '../reading/read.ts';
import type { Loaded, ModelFormClass } from '../reading/types.ts';
import { checkColumns, checkUnique, type RowOptions } from '../saving/check.ts';
import { noteDisabled } from '../saving/disabled.ts';
import { checkReferences } from '../saving/references.ts';
import {
  relationsOnly,
  saveAll,
  saveAndLoad,
  savedRow,
  saving,
  savingRelations,
  unsavedValues,
} from '../saving/save.ts';
import { rememberRun } from '../saving/unsent-keys.ts';
import { type Write, writeOf } from '../saving/write.ts';
import { InlineFormSet } from './inline-form-set.ts';
import { junctionsOf } from './many-to-many.ts';
import { describeMember } from './members.ts';
import { fieldsOf } from './model-fields.ts';
import { narrowSchema } from './narrow-schema.ts';
import { prepare } from './prepare.ts';
import type { AnnotatedIn, DeclaredIn, ExtrasIn, ModelFields, ModelOptions } from './types.ts';

export interface SaveOptions<T extends Table> {
  /** Values for columns that the client does not write, such as an owner. */
  readonly values?: Partial<T['$inferInsert']>;
}

export interface AnySaveOptions {
  readonly commit?: boolean;
  readonly load?: boolean;
  readonly values?: object;
}

/** A form that is bound to a table. */
export interface ModelForm<
  T extends Table = Table,
  Data = Record<string, unknown>,
  Fields = unknown,
  Extras extends object = { readonly db: object },
  Annotated = unknown,
> extends Form<Data, Fields> {
  readonly extras: Extras;
  readonly table: T;
  /** For types only: the names of the annotations. */
  readonly '~annotated'?: Annotated;
  /** The row that is being updated, if any. */
  readonly instance: T['$inferSelect'] | undefined;

  /** Gives the column values, unsaved. Once the program has stored them, `saveM2m` saves the relations. */
  save(options: SaveOptions<T> & { readonly commit: false }): Promise<T['$inferInsert']>;
  /** Saves, and gives the row with all that `serialize` writes. */
  save<Self>(
    this: Self,
    options: SaveOptions<T> & { readonly commit?: true; readonly load: true },
  ): Promise<Loaded<Self>>;
  /**
   * Inserts the row, or updates `instance`, with its relations and inline rows: all or nothing. If the form is not valid,
   * or a constraint fails at write time, it throws a `ValidationError`, and `toResponse()` has the problem.
   */
  save(options?: SaveOptions<T> & { readonly commit?: true; readonly load?: boolean }): Promise<T['$inferSelect']>;
  /** Saves the many-to-many relations and inline rows of a stored row, which is `instance` by default. */
  saveM2m(row?: Partial<T['$inferSelect']>): Promise<void>;
}

function planWrite(run: Run, values?: object): Write {
  const instance = run.options.instance as Dict | undefined;
  return writeOf(run, run.cleaned as Dict, { path: [], instance, set: undefined, parent: undefined }, values);
}

function checkRow(run: Run): Outcome<undefined> {
  if (!run.cleaned) return undefined;
  rememberRun(run);
  checkColumns(run);
  const { inSet } = run.options as RowOptions;
  // A key that its column has refused must not reach the database.
  const referred = run.failure ? undefined : checkReferences(run, planWrite(run));
  return onValue(referred, () => (inSet ? undefined : checkUnique(run, [planWrite(run)])));
}

/** A field such as `artist` removes the field `artistId`, through which a client could otherwise bypass its queryset. */
function replacedFields(definition: Definition, changes: Dict): Dict {
  const { model } = bindingOf(definition);
  const keys = Object.entries(changes).map(([name, field]) =>
    field instanceof Field && !field.options.readOnly ? columnFor(model, name, field) : undefined,
  );
  const replaced = keys.filter((key) => key && !(key in changes) && Object.hasOwn(definition.fields, key));
  return Object.fromEntries(replaced.map((key) => [key, null]));
}

/** A field `artist` is saved in `artistId`, so it would be a way around that column's `readOnly`. */
function ensureReadOnlyHolds(definition: Definition, changes: Dict): void {
  const { model, readOnly } = bindingOf(definition);
  const fields: Dict = { ...definition.fields, ...changes };
  const isReadOnly = (field: unknown): boolean => field instanceof Field && !!field.options.readOnly;
  for (const [name, field] of Object.entries(fields)) {
    const key = field instanceof Field && !isReadOnly(field) ? columnFor(model, name, field) : undefined;
    ensure(
      !(key && readOnly.includes(key) && isReadOnly(fields[key])),
      `"${name}" is saved in "${key}", which is in readOnly, so give that field readOnly: true.`,
    );
  }
}

function ensureAnnotated({ columns }: Model, fields: Dict, annotations: object): void {
  for (const [name, annotation] of Object.entries(annotations)) {
    const { readOnly, from } = (getOwn(fields, name) as Field | undefined)?.options ?? {};
    ensure(typeof annotation === 'function', `annotations.${name} must be a function of the extras.`);
    ensure(
      readOnly && !from && !Object.hasOwn(columns, name),
      `annotations.${name} needs a readOnly field of that name in overrides, which is no column and has no from.`,
    );
  }
}

class BoundForm extends Form {
  // biome-ignore-start lint/complexity/noThisInStatic: `this` is the user's subclass
  static override extend(fields: Dict, meta?: Meta): typeof Form {
    const { table } = bindingOf(this.$definition).model;
    ensureReadOnlyHolds(this.$definition, fields);
    const bound = mapValues(fields, (field) => (field instanceof InlineFormSet ? field.$boundTo(table) : field));
    return subclass(
      this as typeof Form,
      extendDefinition(this.$definition, { ...replacedFields(this.$definition, fields), ...(bound as Dict) }, meta),
    );
  }

  static find(match: Dict, options?: ReadOptions): Promise<unknown> {
    return find(planOf(this as typeof Form), match, options);
  }

  static load(rows: unknown, options?: ReadOptions): Promise<unknown> {
    return load(planOf(this as typeof Form), rows, options);
  }
  // biome-ignore-end lint/complexity/noThisInStatic: `this` is the user's subclass

  get table(): Table {
    return bindingOf(this.$run.plan.definition).model.table;
  }

  get instance(): object | undefined {
    return this.$run.options.instance;
  }

  save({ commit = true, load: loads, values }: AnySaveOptions = {}): Promise<Dict | undefined> {
    return saving(this, async () => {
      ensure(commit || !loads, 'What is not committed cannot be loaded.');
      const write = planWrite(this.$run, values);
      if (!commit) return (await unsavedValues(this, [write]))[0];
      if (loads) return (await saveAndLoad(this, [write], this.$run)).rows[0];
      await saveAll(this, [write]);
      return savedRow(write);
    });
  }

  async saveM2m(row: object | undefined = this.instance): Promise<void> {
    await savingRelations(this, () => saveAll(this, [relationsOnly(planWrite(this.$run), row)]));
  }
}

const META_KEYS = [
  'mapping',
  'keyCase',
  'envelope',
  'unknownKeys',
  'strict',
  'verbatim',
  'fieldStrategy',
  'fieldTypeStrategy',
  'settings',
  'docs',
];

type Choice = { readonly fields: unknown } | { readonly exclude: unknown } | { readonly readOnly: unknown };

/**
 * Forms whose fields come from a Drizzle table. The database comes from `extras.db`.
 *
 * A column's `$type<'a' | 'b'>()` shows in the types, and is not checked. Give that column an `enum`, or a field of your own.
 *
 * @example
 * class AlbumForm extends ModelForm.define(albums, { fields: ['title', 'year', 'artistId'] }) {}
 * const form = await AlbumForm.createFromRequest(request, { extras: { db } });
 * return form.isValid() ? Response.json(await form.save()) : form.toResponse();
 */
export const ModelForm: {
  define<T extends Table, const O>(
    table: T,
    options: Exactly<O, ModelOptions<T, NoInfer<DeclaredIn<O>>>> & Choice,
  ): ModelFormClass<
    ModelFields<T, O>,
    O,
    ModelForm<T, DataOf<ModelFields<T, O>, O>, ModelFields<T, O>, ExtrasIn<O>, AnnotatedIn<O>>
  >;
} = {
  define(table: Table, options: ModelOptions = {}): never {
    const { readOnly = [], errorMessages, scope, fieldFor, annotations = {} } = options;
    ensure(scope === undefined || typeof scope === 'function', 'scope must be a function of the extras.');
    ensure(fieldFor === undefined || typeof fieldFor === 'function', 'fieldFor must be a function of a column.');
    const referring = referringOf(modelOf(table), options.references);
    const junctions = junctionsOf(referring.model, options);
    const { fields, ...origins } = fieldsOf(referring, options, junctions);
    ensureAnnotated(referring.model, fields, annotations);
    const binding = {
      ...referring,
      ...origins,
      junctions,
      fieldFor,
      annotations,
      readOnly,
      formMessages: errorMessages?.$body,
    };
    const definition: ModelDefinition = {
      ...Form.$definition,
      binding,
      database: {
        scope,
        beforeFields: prepare,
        afterDisabledField: noteDisabled,
        afterClean: checkRow,
        narrowSchema,
        describeMember: (member, verbatim) => describeMember(binding, member, verbatim),
      },
    };
    const meta = Object.fromEntries(Object.entries(options).filter(([name]) => META_KEYS.includes(name)));
    return subclass(BoundForm as typeof Form, definition).extend(fields, meta) as never;
  },
};
