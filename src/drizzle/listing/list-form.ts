import { isSQLWrapper, type SQL } from 'drizzle-orm';
import type { Run } from '../../engine/cleaning/run.ts';
import type { Definition } from '../../engine/declaring/definition.ts';
import type { Exactly, Meta } from '../../engine/declaring/options.ts';
import { ensure } from '../../errors/definition-error.ts';
import { type Failure, fail } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { FormFieldList } from '../../fields/container/nested.ts';
import { IntegerField } from '../../fields/number/number.ts';
import { CharField } from '../../fields/text/char.ts';
import { ensureForm, Form, planOf, subclass } from '../../form/form.ts';
import type { Dict } from '../../objects.ts';
import type { ModelFormOf } from '../forms/inline-form-set.ts';
import { ensureValid, invalidate } from '../saving/save.ts';
import { driverErrors } from '../sql/complaint.ts';
import { type Listing, type ListOptions, listingOf, parameterFieldsOf } from './listing.ts';
import { cursorCondition, readPage } from './page.ts';
import type { KnownNames, ListFormOf, OptionsFor } from './types.ts';

interface ListDefinition extends Definition {
  readonly listing: Listing;
}

const listingIn = (run: Run): Listing => (run.plan.definition as ListDefinition).listing;

const badCursor = (): Failure => fail(messages.badCursor, undefined, ['cursor']);

/** Checks the cursor against the order. If `ordering` is invalid, the cursor cannot be judged. */
function checkQuery(run: Run): Failure | undefined {
  if (!run.cleaned || run.failure?.faults.some(({ path }) => path[0] === 'ordering')) return undefined;
  return cursorCondition(listingIn(run), run.cleaned) === false ? badCursor() : undefined;
}

/** Whether the database has failed to read a value. A forged cursor can have a valid checksum and an impossible value. */
function isUnreadableValue(error: unknown): boolean {
  return driverErrors(error).some(({ code, errno }) =>
    [code, errno].some((each) => /^(22(00[3789]|015|023|P02)|1525|1267)$/.test(String(each))),
  );
}

class ListForm extends Form {
  where(): SQL | undefined | PromiseLike<SQL | undefined> {
    return undefined;
  }

  async page(): Promise<Dict> {
    await ensureValid(this);
    const run = this.$run;
    const after = cursorCondition(listingIn(run), run.cleaned as Dict);
    if (after === false) throw invalidate(this, badCursor());
    const own = await this.where();
    ensure(own === undefined || isSQLWrapper(own), 'where() must return SQL, or undefined.');
    try {
      return await readPage(listingIn(run), run, own, after);
    } catch (cause) {
      throw after && isUnreadableValue(cause) ? Object.assign(invalidate(this, badCursor()), { cause }) : cause;
    }
  }
}

function pageFormOf(form: typeof Form, { hasCursor, hasCount }: Listing): typeof Form {
  const fields: Dict = { results: new FormFieldList({ form: form as never, allowEmpty: true }) };
  if (hasCursor)
    fields.next = new CharField({ nullable: true, helpText: 'The cursor of the next page, if there is one.' });
  if (hasCount) fields.count = new IntegerField({ helpText: 'The rows of all pages together.' });
  const name = `${(form.$definition.meta.docs?.name ?? form.name).replace(/Form$/, '')}Page`;
  return Object.defineProperty(Form.extend(fields), 'name', { value: name });
}

/**
 * Makes a form class for a query that filters, searches, sorts and pages the rows of a model form.
 *
 * @example
 * class AlbumList extends listForm(AlbumForm, { filters: { year: ['gte', 'lte'] }, search: ['title'], ordering: ['year'] }) {}
 * const form = await AlbumList.createFromRequest(request, { source: 'query', extras: { db } });
 * return form.isValid() ? Response.json(AlbumList.Page.serialize(await form.page())) : form.toResponse();
 */
export function listForm<F extends ModelFormOf, const O = object>(
  form: F,
  options?: Exactly<O, OptionsFor<F>> & NoInfer<KnownNames<F, O>>,
): ListFormOf<F, O>;
export function listForm(given: unknown, options: ListOptions = {}): unknown {
  const form = ensureForm(given, 'The first argument of listForm');
  const inherited = form.$definition.meta;
  const { keyCase = inherited.keyCase, mapping, unknownKeys, settings, docs } = options;
  const listing = listingOf(planOf(form), options, keyCase);
  const definition: ListDefinition = {
    ...Form.$definition,
    meta: { settings: inherited.settings } as Meta,
    listing,
    database: { afterClean: checkQuery },
  };
  const list = subclass(ListForm as typeof Form, definition).extend(parameterFieldsOf(listing, options), {
    keyCase,
    mapping,
    unknownKeys,
    settings,
    docs,
  } as Meta);
  return Object.assign(list, { Page: pageFormOf(form, listing) });
}
