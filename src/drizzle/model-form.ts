import type { Table } from 'drizzle-orm';
import { extendDefinition } from '../engine/definition.ts';
import type { Exactly, Meta } from '../engine/options.ts';
import type { Run } from '../engine/run.ts';
import { ensure } from '../errors/definition-error.ts';
import type { Outcome } from '../errors/failure.ts';
import type { FormClass } from '../form/class-types.ts';
import type { DataOf } from '../form/data-types.ts';
import { Form, subclass } from '../form/form.ts';
import { type Dict, mapValues } from '../objects.ts';
import { bindingOf, type ModelDefinition } from './binding.ts';
import { InlineFormSet } from './inline-form-set.ts';
import { modelOf } from './model.ts';
import { fieldsOf, junctionsOf } from './model-fields.ts';
import type { RowOptions } from './row-set.ts';
import { checkUnique } from './saving/check.ts';
import { ensureValid, saveAll } from './saving/save.ts';
import { assignValues, type Write, writeOf } from './saving/write.ts';
import type { DeclaredIn, ModelFields, ModelOptions } from './types.ts';

export interface SaveOptions<T extends Table> {
  /** Values for columns that the client does not write, such as an owner. */
  readonly values?: Partial<T['$inferInsert']>;
}

/** A form that is bound to a table. */
export interface ModelForm<T extends Table = Table, Data = Record<string, unknown>, Fields = unknown>
  extends Form<Data, Fields> {
  readonly extras: { readonly db: object };
  readonly table: T;
  /** The row that is being updated, if any. */
  readonly instance: T['$inferSelect'] | undefined;

  /** Gives the column values, unsaved. Once the program has stored them, `saveM2m` saves the relations. */
  save(options: SaveOptions<T> & { readonly commit: false }): Promise<T['$inferInsert']>;
  /**
   * Inserts the row, or updates `instance`, with its relations and inline rows: all or nothing. If the form is not valid,
   * or a constraint fails at write time, it throws a `ValidationError`, and `toResponse()` has the problem.
   */
  save(options?: SaveOptions<T> & { readonly commit?: true }): Promise<T['$inferSelect']>;
  /** Saves the many-to-many relations and inline rows of a stored row, which is `instance` by default. */
  saveM2m(row?: Partial<T['$inferSelect']>): Promise<void>;
}

function planWrite(run: Run): Write {
  return writeOf(run.plan, run.cleaned as Dict, run.options.instance as Dict | undefined, run);
}

function check(run: Run): Outcome<undefined> {
  return run.cleaned && !(run.options as RowOptions).inSet ? checkUnique(run, [planWrite(run)]) : undefined;
}

class BoundForm extends Form {
  // biome-ignore-start lint/complexity/noThisInStatic: `this` is the user's subclass
  static override extend(fields: Dict, meta?: Meta): typeof Form {
    const { table } = bindingOf(this.$definition).model;
    const bound = mapValues(fields, (field) => (field instanceof InlineFormSet ? field.$boundTo(table) : field));
    return subclass(this as typeof Form, extendDefinition(this.$definition, bound as Dict, meta));
  }
  // biome-ignore-end lint/complexity/noThisInStatic: `this` is the user's subclass

  get table(): Table {
    return bindingOf(this.$run.plan.definition).model.table;
  }

  get instance(): object | undefined {
    return this.$run.options.instance;
  }

  async save({ commit = true, values }: { commit?: boolean; values?: object } = {}): Promise<Dict | undefined> {
    await ensureValid(this);
    const write = planWrite(this.$run);
    assignValues(write, values);
    if (!commit) return write.values;
    await saveAll(this, [write]);
    return write.row ?? write.instance;
  }

  async saveM2m(row: object | undefined = this.instance): Promise<void> {
    await ensureValid(this);
    const write = planWrite(this.$run);
    const keys = [
      ...[...write.links.keys()].map((junction) => junction.owner),
      ...write.children.map((child) => child.parent?.foreignKey),
    ];
    ensure(
      row && keys.every((key) => (row as Dict)[key?.targetKey as string] !== undefined),
      'saveM2m needs the stored row, with its key.',
    );
    for (const key of Object.keys(write.values)) delete write.values[key];
    await saveAll(this, [Object.assign(write, { action: 'keep', instance: row })]);
  }
}

const META_KEYS = ['mapping', 'unknownKeys', 'strict', 'fieldStrategy', 'fieldTypeStrategy', 'settings'];

type Choice = { readonly fields: unknown } | { readonly exclude: unknown };

/**
 * Forms whose fields come from a Drizzle table. The database comes from `extras.db`.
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
  ): FormClass<ModelFields<T, O>, O, ModelForm<T, DataOf<ModelFields<T, O>>, ModelFields<T, O>>>;
} = {
  define(table: Table, options: ModelOptions = {}): never {
    const model = modelOf(table);
    const junctions = junctionsOf(model, options);
    const binding = { model, junctions, formMessages: options.errorMessages?.$body };
    const definition: ModelDefinition = { ...Form.$definition, binding, check };
    const meta = Object.fromEntries(Object.entries(options).filter(([name]) => META_KEYS.includes(name)));
    return subclass(BoundForm as typeof Form, definition).extend(fieldsOf(model, options, junctions), meta) as never;
  },
};
