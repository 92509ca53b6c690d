import type { Run } from '../../engine/cleaning/run.ts';
import { addFailure } from '../../engine/cleaning/run-errors.ts';
import { streaming } from '../../engine/cleaning/uploads.ts';
import { ensure } from '../../errors/definition-error.ts';
import { BODY, type Failure, fail } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { toFailure, ValidationError } from '../../errors/validation-error.ts';
import type { Form } from '../../form/form.ts';
import type { Dict } from '../../objects.ts';
import { bindingOf } from '../binding.ts';
import { readBlob } from '../columns/column-value.ts';
import { linkGroupsOf, newTargetsOf } from '../links/link-changes.ts';
import { columnOf } from '../model.ts';
import { loadingOf } from '../reading/loading.ts';
import { ReadBack } from '../reading/read-back.ts';
import { complaintOf } from '../sql/complaint.ts';
import { databaseIn, isTransaction } from '../sql/database.ts';
import { ensureInScope } from '../sql/scope.ts';
import { attemptSave, type Save } from './attempt.ts';
import { SaveConflict } from './expectations.ts';
import { explain } from './explain.ts';
import { mayNameFiles, ReplacedFiles, writtenTexts } from './files.ts';
import { failedGuard } from './guards.ts';
import { checkWrittenReferences } from './references.ts';
import { type Write, withDescendants } from './write.ts';

/** A `ValidationError` that Hono's default error handler answers with the form's problem. */
function errorFor(form: Form, failure: Failure): ValidationError {
  return Object.assign(new ValidationError(failure), { getResponse: () => form.toResponse() });
}

/** Adds errors to a form that was valid. */
export function invalidate(form: Form, failure: Failure): ValidationError {
  const error = errorFor(form, failure);
  addFailure(form.$run, toFailure(error));
  return error;
}

export async function ensureValid(form: Form): Promise<void> {
  await form.validate();
  const { failure, visit } = form.$run;
  if (!failure) return;
  // The program may have added the error after validation.
  await visit.uploads?.discard();
  throw errorFor(form, failure);
}

/** Validates a form, and runs `work` to save it. If that throws, the new files are deleted, unless `work` has called `hold`. */
export async function saving<T>(form: Form, work: () => Promise<T>): Promise<T> {
  await ensureValid(form);
  const { uploads } = form.$run.visit;
  const release = uploads?.hold();
  try {
    return await work();
  } catch (error) {
    release?.();
    await uploads?.discard();
    throw error;
  }
}

/** `saving` for `saveM2m`. The files stay in any case, as the rows that the program has stored may name them. */
export function savingRelations<T>(form: Form, work: () => Promise<T>): Promise<T> {
  return saving(form, () => {
    form.$run.visit.uploads?.hold();
    return work();
  });
}

async function ensureReferences(form: Form, writes: readonly Write[]): Promise<void> {
  const failure = await checkWrittenReferences(form.$run, writes);
  if (failure) throw invalidate(form, failure);
}

/** Files are read before the first statement, as a synchronous transaction cannot wait. */
async function readFiles(writes: readonly Write[]): Promise<void> {
  for (const { model, values } of writes) {
    for (const [key, value] of Object.entries(values)) {
      if (value instanceof Blob) values[key] = await readBlob(value, columnOf(model, key));
    }
  }
}

/** What `save({ commit: false })` gives: each row's column values. A stored row of a set has its key among them. */
export async function unsavedValues(form: Form, writes: readonly Write[]): Promise<Dict[]> {
  for (const { model, instance, scope } of writes) ensureInScope(model, instance, scope);
  await ensureReferences(form, writes);
  await readFiles(writes);
  // The program is about to store these values, which may name a file of another form.
  streaming.holdNamed?.(writtenTexts(writes), undefined);
  return writes.map(({ set, instance, values }) =>
    set?.key && instance ? { [set.key]: instance[set.key], ...values } : values,
  );
}

/** Turns a write into one that saves only the links and inline rows of `row`, which the program has stored. */
export function relationsOnly(write: Write, row: object | undefined): Write {
  const { junctions } = bindingOf(write.plan.definition);
  const keys = [
    ...[...write.links.keys()].map((name) => junctions[name]?.owner),
    ...write.children.map((child) => child.parent?.foreignKey),
  ];
  const hasKeys = row && keys.every((key) => (row as Dict)[key?.targetKey as string] !== undefined);
  ensure(hasKeys, 'saveM2m needs the stored row, with its key.');
  return Object.assign(write, { action: 'keep', values: {}, instance: row, isStoredByProgram: true });
}

/** The row after saving. If no statement has returned it, it is the known row without relations that may now be stale. */
export function savedRow({ row, stored, instance, plan, links, children }: Write): Dict {
  const known = row ?? stored ?? (instance as Dict);
  if (row || (links.size === 0 && children.length === 0)) return known;
  const { annotations, junctions } = bindingOf(plan.definition);
  const isStale = (name: string): boolean =>
    Object.hasOwn(annotations, name) ||
    children.some(({ path }) => path.at(-2) === name) ||
    (links.size > 0 && Object.hasOwn(junctions, name));
  return Object.keys(known).some(isStale)
    ? Object.fromEntries(Object.entries(known).filter(([name]) => !isStale(name)))
    : known;
}

/** Saves, and gives the rows that remain with all that their form writes. `run` is a run of that form. */
export async function saveAndLoad(
  form: Form,
  roots: Write[],
  run: Run,
): Promise<{ relinked: Set<Write>; rows: Dict[] }> {
  const remaining = roots.filter((write) => write.action !== 'delete');
  const readBack = new ReadBack(await loadingOf(run), remaining, savedRow);
  const relinked = await saveAll(form, roots, readBack);
  return { relinked, rows: await readBack.finish(databaseIn(form.extras)) };
}

/** A try is repeated only when another save has won, so it takes this many concurrent saves of one row to run out. */
const MOST_TRIES = 25;

const saved = new WeakSet<Form>();

/** Saves all the writes or none, and gives those whose many-to-many links have changed. */
export async function saveAll(form: Form, roots: Write[], readBack?: ReadBack): Promise<Set<Write>> {
  if (saved.has(form)) throw new Error('The form has been saved already.');
  const db = databaseIn(form.extras);
  const writes = withDescendants(roots);
  for (const { model, instance, scope } of roots) ensureInScope(model, instance, scope);
  const { uploads } = form.$run.visit;
  const save: Save = { db, writes, groups: [], links: [], replaced: new ReplacedFiles(writes), readBack };
  // The program may have given the row a file that another form has stored.
  const releaseOthers = streaming.holdNamed?.(writtenTexts(writes), uploads);
  saved.add(form);
  try {
    await ensureReferences(form, writes);
    await readFiles(writes);
    save.groups = await linkGroupsOf(writes, form.$run);
    await tryUntilSettled(save).catch((error) => explainOrRethrow(form, save, error));
  } catch (error) {
    if (error instanceof ValidationError) releaseOthers?.();
    // A connection may be lost between a commit and its answer.
    if (uploads && !(error instanceof ValidationError) && (await mayNameFiles(db, writes, uploads.keys)))
      uploads.hold();
    saved.delete(form);
    throw error;
  }
  uploads?.hold();
  await save.replaced?.delete(db, form.extras);
  return new Set(save.links.flatMap(({ added, removed }) => [...added, ...removed].map(([write]) => write)));
}

async function tryUntilSettled(save: Save): Promise<void> {
  let newRowsWhenOvertaken = Number.POSITIVE_INFINITY;
  for (let tries = 1; ; tries++) {
    try {
      return await attemptSave(save, tries === 1);
    } catch (error) {
      const kind = complaintOf(error)?.kind;
      // A deadlock is retried, except in the program's own transaction, which we cannot restart.
      const deadlocked = kind === 'conflict' && !isTransaction(save.db);
      // Another save may just have made a row that this one was to make, and the next try will find it.
      const newRows = newTargetsOf(save.links).length;
      const overtaken = kind === 'unique' && newRows > 0 && newRows < newRowsWhenOvertaken;
      if (overtaken) newRowsWhenOvertaken = newRows;
      const isOutdated = ['links', 'kept'].includes(failedGuard(error) ?? '');
      if (tries === MOST_TRIES || !(deadlocked || overtaken || isOutdated)) throw error;
    }
  }
}

async function explainOrRethrow(form: Form, save: Save, error: unknown): Promise<never> {
  const complaint = complaintOf(error);
  let failure = complaint && (await explain(complaint, save, form.extras));
  if (error instanceof SaveConflict) failure = error.failure;
  else if (failedGuard(error)) failure = fail(messages.brokenConstraint, undefined, [BODY]);
  if (!failure) throw error;
  throw Object.assign(invalidate(form, failure), { cause: error });
}
