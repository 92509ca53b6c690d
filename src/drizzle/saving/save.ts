import { addFailure } from '../../engine/run-errors.ts';
import { BODY, Failure, fail } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { toFailure, ValidationError } from '../../errors/validation-error.ts';
import type { Form } from '../../form/form.ts';
import { databaseIn, runAtomically } from '../sql/database.ts';
import { failureOf } from './check.ts';
import { diffLinks, statementsOf } from './statements.ts';
import { claimsOf, faultOf, findTaken } from './unique.ts';
import { type Write, withDescendants } from './write.ts';

/** A `ValidationError` that Hono's default error handler answers with the form's problem. */
function refusal(form: Form, failure: Failure): ValidationError {
  return Object.assign(new ValidationError(failure), { getResponse: () => form.toResponse() });
}

export async function ensureValid(form: Form): Promise<void> {
  await form.validate();
  const { failure } = form.$run;
  if (failure) throw refusal(form, failure);
}

const saved = new WeakSet<Form>();

/** Saves all the writes or none, and gives those whose many-to-many links have changed. */
export async function saveAll(form: Form, roots: Write[]): Promise<Set<Write>> {
  if (saved.has(form)) throw new Error('The form has been saved already.');
  const db = databaseIn(form.extras);
  const writes = withDescendants(roots);
  saved.add(form);
  try {
    const links = await diffLinks(db, writes);
    await runAtomically(db, (transaction) => statementsOf(transaction, roots, links));
    return new Set(links.flatMap(({ added, removed }) => [...added, ...removed].map(([write]) => write)));
  } catch (error) {
    saved.delete(form);
    for (const write of writes) write.row = undefined;
    const failure = await explain(error, form.extras, writes);
    if (!failure) throw error;
    const refused = Object.assign(refusal(form, failure), { cause: error });
    addFailure(form.$run, toFailure(refused));
    throw refused;
  }
}

/** The codes and messages of an error and its causes. Drizzle's own message is left out: it quotes the client's values. */
function describe(error: unknown, levels = 5): string {
  if (!error || levels === 0) return '';
  const { code, message, constraint, cause } = error as Record<string, unknown>;
  return `${'query' in Object(error) && cause ? '' : `${code} ${constraint} ${message}`}\n${describe(cause, levels - 1)}`;
}

/** Turns a constraint that failed at write time into the errors that validation would have given. */
async function explain(error: unknown, extras: object, writes: Write[]): Promise<Failure | undefined> {
  const text = describe(error);
  if (
    /^(23503|23514|23001|ER_(NO_REFERENCED_ROW|ROW_IS_REFERENCED|CHECK_CONSTRAINT))|(FOREIGN KEY|CHECK) constraint failed|CONSTRAINT `.*` failed/m.test(
      text,
    )
  ) {
    return fail(messages.brokenConstraint, undefined, [BODY]);
  }
  if (!/^(23505|ER_DUP_ENTRY)|UNIQUE constraint failed/m.test(text)) return undefined;
  // Asking again names the row and the field, which no driver's message does in a form that can be relied on.
  const deleted = writes.filter((write) => write.action === 'delete');
  const taken = await findTaken(
    extras,
    writes.flatMap((write) => claimsOf(write)),
    deleted,
    new Map(),
  );
  if (taken.size > 0) return failureOf([...taken]);
  // An index on an expression, a partial one, or a row that is gone again: the index's name may still show the column.
  const [only, ...others] = writes;
  const words = `_${text
    .replace(/Duplicate entry '.*' for key/s, '')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '_')}_`;
  const named = Object.keys(only?.values ?? {}).filter((key) =>
    words.includes(`_${only?.model.columns[key]?.name.toLowerCase()}_`),
  );
  return only && others.length === 0 && named.length > 0
    ? new Failure([faultOf(only, named)])
    : fail(messages.notUnique, undefined, [BODY]);
}
