import type { Table } from 'drizzle-orm';
import type { Field } from '../engine/field.ts';
import type { Input, NoOptions, Output } from '../engine/options.ts';
import type { Run } from '../engine/run.ts';
import type { Outcome } from '../errors/failure.ts';
import type { ExtrasOf, RequestTaker, WithSoundHooks } from '../form/class-types.ts';
import { ensureForm, Form, subclass } from '../form/form.ts';
import type { Dict } from '../objects.ts';
import type { ModelFormOf, SetItem, TableOf } from './inline-form-set.ts';
import type { SaveOptions } from './model-form.ts';
import { RowSetField, type RowSetOptions } from './row-set.ts';
import { checkUnique } from './saving/check.ts';
import { ensureValid, saveAll } from './saving/save.ts';
import { type Write, withDescendants, writesOfSet } from './saving/write.ts';

/** A form whose body is a list of rows. Its `clean()` sees them all. */
export interface ModelFormSet<T extends Table, Item, Extras extends object> extends Form<Item[], NoOptions> {
  readonly extras: Extras;
  /** What `save` has done. */
  readonly newObjects: T['$inferSelect'][];
  readonly changedObjects: T['$inferSelect'][];
  readonly deletedObjects: T['$inferSelect'][];
  /** Creates, updates and deletes, all or nothing, and gives the rows that remain, in the payload's order. */
  save(options?: SaveOptions<T>): Promise<T['$inferSelect'][]>;
}

function planWrites(run: Run, values?: object): Write[] {
  return writesOfSet(
    run.plan.definition.body as RowSetField,
    run.cleaned as unknown as Dict[],
    run,
    [],
    undefined,
    values,
  );
}

function check(run: Run): Outcome<undefined> {
  return run.cleaned && checkUnique(run, planWrites(run));
}

const isAltered = (write: Write): boolean => withDescendants([write]).some(({ action }) => action !== 'keep');
const rowsOf = (writes: Write[]): unknown[] => writes.map((write) => write.row ?? write.instance);

class BoundFormSet extends Form {
  newObjects: unknown[] = [];
  changedObjects: unknown[] = [];
  deletedObjects: unknown[] = [];

  override hasChanged(): boolean {
    return !this.isValid() || planWrites(this.$run).some((write) => isAltered(write) || write.links.size > 0);
  }

  async save({ values }: { values?: object } = {}): Promise<unknown[]> {
    await ensureValid(this);
    const writes = planWrites(this.$run, values);
    const relinked = await saveAll(this, writes);
    const remaining = writes.filter((write) => write.action !== 'delete');
    this.newObjects = rowsOf(remaining.filter((write) => !write.instance));
    this.changedObjects = rowsOf(
      remaining.filter((write) => write.instance && (isAltered(write) || relinked.has(write))),
    );
    this.deletedObjects = rowsOf(writes.filter((write) => write.action === 'delete'));
    return rowsOf(remaining);
  }
}

/**
 * Makes a form class for an array body, which creates, updates and deletes rows in bulk.
 *
 * @example
 * class Songs extends modelFormSet(SongForm, { maxNum: 100, canDelete: true }) {}
 */
export function modelFormSet<F extends ModelFormOf>(
  form: WithSoundHooks<F>,
  options?: RowSetOptions<TableOf<F>['$inferSelect']>,
): RequestTaker<
  SetItem<F, Input<F>>[],
  SetItem<F, Output<F>>[],
  ModelFormSet<TableOf<F>, SetItem<F, Output<F>>, ExtrasOf<F>>
>;
export function modelFormSet(form: unknown, options: RowSetOptions = {}): unknown {
  const body = new RowSetField(form, { ...options, required: false } as RowSetOptions) as Field;
  const { settings } = ensureForm(form, 'form').$definition.meta;
  return subclass(BoundFormSet as typeof Form, { ...Form.$definition, meta: { settings }, body, check });
}
