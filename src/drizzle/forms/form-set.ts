import type { Table } from 'drizzle-orm';
import type { Run } from '../../engine/cleaning/run.ts';
import type { NoOptions, Output } from '../../engine/declaring/options.ts';
import type { Field } from '../../engine/field.ts';
import type { Holds } from '../../engine/writing/writer.ts';
import { ensure } from '../../errors/definition-error.ts';
import type { Outcome } from '../../errors/failure.ts';
import { BodyForm } from '../../form/body-form.ts';
import type { FormSetClass, WithSoundHooks } from '../../form/class-types.ts';
import type { ExtrasOf } from '../../form/extras-types.ts';
import { ensureForm, Form, subclass } from '../../form/form.ts';
import type { ContentOf } from '../../form/key-types.ts';
import type { Dict } from '../../objects.ts';
import { mayRelink } from '../links/link-changes.ts';
import type { Loaded } from '../reading/types.ts';
import { checkUnique } from '../saving/check.ts';
import {
  relationsOnly,
  saveAll,
  saveAndLoad,
  savedRow,
  saving,
  savingRelations,
  unsavedValues,
} from '../saving/save.ts';
import { type Write, withDescendants, writesOfSet } from '../saving/write.ts';
import type { ModelFormOf, SentItem, SetItem, TableOf, WithKey } from './inline-form-set.ts';
import type { AnySaveOptions, SaveOptions } from './model-form.ts';
import { prepareSet } from './prepare.ts';
import { RowSetField, type RowSetOptions } from './row-set.ts';

/** A form whose body is a list of rows. Its `clean()` sees them all. */
export interface ModelFormSet<T extends Table, Item, Extras extends object, LoadedRow = T['$inferSelect']>
  extends Form<Item[], NoOptions> {
  readonly extras: Extras;
  /** What `save` has done. */
  readonly newObjects: T['$inferSelect'][];
  readonly changedObjects: T['$inferSelect'][];
  readonly deletedObjects: T['$inferSelect'][];
  /**
   * Gives the column values of the rows that remain, unsaved, and fills `deletedObjects`. Once the program has stored them,
   * `saveM2m` saves the relations.
   */
  save(options: SaveOptions<T> & { readonly commit: false }): Promise<T['$inferInsert'][]>;
  /** Saves, and gives the rows that remain with all that their form writes. */
  save(options: SaveOptions<T> & { readonly commit?: true; readonly load: true }): Promise<LoadedRow[]>;
  /** Creates, updates and deletes, all or nothing, and gives the rows that remain, in the payload's order. */
  save(options?: SaveOptions<T> & { readonly commit?: true; readonly load?: boolean }): Promise<T['$inferSelect'][]>;
  /** Saves the many-to-many relations and inline rows. `rows` are the stored ones, in the order of the values. */
  saveM2m(rows?: readonly Partial<T['$inferSelect']>[]): Promise<void>;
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

function checkRows(run: Run): Outcome<undefined> {
  return run.cleaned && checkUnique(run, planWrites(run));
}

const isAltered = (write: Write): boolean => withDescendants([write]).some(({ action }) => action !== 'keep');
const rowsOf = (writes: Write[]): unknown[] => writes.map(savedRow);

class BoundFormSet extends BodyForm {
  newObjects: unknown[] = [];
  changedObjects: unknown[] = [];
  deletedObjects: unknown[] = [];

  override hasChanged(): boolean {
    return !this.isValid() || planWrites(this.$run).some((write) => isAltered(write) || mayRelink(write, this.$run));
  }

  save({ commit = true, load, values }: AnySaveOptions = {}): Promise<unknown[]> {
    return saving(this, async () => {
      ensure(commit || !load, 'What is not committed cannot be loaded.');
      const writes = planWrites(this.$run, values);
      const remaining = writes.filter((write) => write.action !== 'delete');
      const deleted = rowsOf(writes.filter((write) => write.action === 'delete'));
      if (!commit) {
        this.deletedObjects = deleted;
        return unsavedValues(this, remaining);
      }
      const { rowPlan } = this.$run.plan.definition.body as RowSetField;
      const loaded = load ? await saveAndLoad(this, writes, this.$run.emptyChild(rowPlan)) : undefined;
      const relinked = loaded?.relinked ?? (await saveAll(this, writes));
      this.newObjects = rowsOf(remaining.filter((write) => !write.instance));
      this.changedObjects = rowsOf(
        remaining.filter((write) => write.instance && (isAltered(write) || relinked.has(write))),
      );
      this.deletedObjects = deleted;
      return loaded?.rows ?? rowsOf(remaining);
    });
  }

  saveM2m(rows?: readonly object[]): Promise<void> {
    return savingRelations(this, async () => {
      const remaining = planWrites(this.$run).filter((write) => write.action !== 'delete');
      ensure(
        !rows || rows.length === remaining.length,
        'saveM2m needs one stored row for each of the values that save gave.',
      );
      await saveAll(
        this,
        remaining.map((write, index) => relationsOnly(write, rows?.[index] ?? write.instance)),
      );
    });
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
): FormSetClass<
  SentItem<F>[],
  SetItem<F, Output<F>>[],
  ModelFormSet<TableOf<F>, SetItem<F, Output<F>>, ExtrasOf<F>, Loaded<InstanceType<F>>>,
  Holds<'set', WithKey<F>, never>,
  SentItem<F, ContentOf<F>, true>[]
>;
export function modelFormSet(form: unknown, options: RowSetOptions = {}): unknown {
  const body = new RowSetField(form, { ...options, allowEmpty: true } as RowSetOptions) as Field;
  const { settings } = ensureForm(form, 'form').$definition.meta;
  return subclass(BoundFormSet as typeof Form, {
    ...Form.$definition,
    meta: { settings },
    body,
    database: { beforeFields: prepareSet, afterClean: checkRows },
  });
}
