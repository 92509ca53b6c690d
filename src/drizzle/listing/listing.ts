// What `listForm` has declared, checked against the table, and the fields that come of it.

import { keysByName } from '../../engine/declaring/keys.ts';
import type { Meta } from '../../engine/declaring/options.ts';
import type { Plan } from '../../engine/declaring/plan.ts';
import type { Field } from '../../engine/field.ts';
import { ensure, ensureCounts } from '../../errors/definition-error.ts';
import { EnumField } from '../../fields/choice/enum.ts';
import { FieldList } from '../../fields/container/list.ts';
import { IntegerField } from '../../fields/number/number.ts';
import { CharField } from '../../fields/text/char.ts';
import type { Dict } from '../../objects.ts';
import { bindingOf } from '../binding.ts';
import { makeField } from '../columns/column-field.ts';
import { columnOf } from '../model.ts';
import { type Sort, sortOf } from '../reading/order.ts';
import { ensureText, type Filter, filterField, isComparable, LOOKUPS, type Lookup } from './filters.ts';
import { searchField } from './search.ts';
import { ownColumn, type Target, targetOf } from './target.ts';

export interface ListOptions<Name extends string = string, Column extends string = string>
  extends Pick<Meta, 'mapping' | 'keyCase' | 'unknownKeys' | 'settings' | 'docs'> {
  /** The lookups that a client may use, by column, `manyToMany` entry, or column one relation away, as in `artist__name`. */
  readonly filters?: { readonly [_ in Name]?: readonly Lookup[] };
  /** The columns of text in which `search` looks for each word. */
  readonly search?: readonly Name[];
  /** The columns that a client may sort by. */
  readonly ordering?: readonly Column[];
  /** As a client would send it, such as `'-year,title'`. The primary key by default. */
  readonly defaultOrdering?: string | readonly (Column | `-${Column}`)[];
  /** The rows of a page, unless a client says. 20 by default. */
  readonly limit?: number;
  /** 100 by default. */
  readonly maxLimit?: number;
  readonly pagination?: 'cursor' | 'offset';
  /** Whether a page with a cursor has `count` too. */
  readonly count?: boolean;
}

export interface Listing {
  /** The plan of the model form whose rows are listed. */
  readonly plan: Plan;
  readonly filters: readonly Filter[];
  readonly searched: readonly Target[];
  /** By the term that a client sends, such as `-year`. */
  readonly sorts: ReadonlyMap<string, Sort>;
  readonly defaultSorts: readonly Sort[];
  readonly limit: number;
  readonly hasCursor: boolean;
  readonly hasCount: boolean;
}

function checkedSort(plan: Plan, term: string): Sort {
  const { model } = bindingOf(plan.definition);
  const sort = sortOf(model, term);
  ownColumn(plan, sort.key);
  ensure(isComparable(columnOf(model, sort.key)), `The values of ${model.name}.${sort.key} have no order.`);
  return sort;
}

function filtersOf(plan: Plan, { filters = {} }: ListOptions): Filter[] {
  return Object.entries(filters).flatMap(([name, lookups]) => {
    const target = targetOf(plan, name);
    ensure(
      Array.isArray(lookups) && lookups.every((lookup) => LOOKUPS.includes(lookup)),
      `filters.${name} must be a list of these: ${LOOKUPS.join(', ')}.`,
    );
    return lookups.map((lookup) => ({ ...target, lookup, name: lookup === 'exact' ? name : `${name}__${lookup}` }));
  });
}

export function listingOf(plan: Plan, options: ListOptions, keyCase: Meta['keyCase']): Listing {
  const { search = [], ordering = [], defaultOrdering = [], pagination = 'cursor', maxLimit = Infinity } = options;
  const { limit = Math.min(20, maxLimit) } = options;
  const { model } = bindingOf(plan.definition);
  ensure(model.primary.length > 0, `To be listed, ${model.name} needs a primary key, which ends every order.`);
  ensure(pagination === 'cursor' || pagination === 'offset', 'pagination must be "cursor" or "offset".');
  ensureCounts(options, 'limit', 'maxLimit');
  ensure(limit > 0 && limit <= maxLimit, 'limit must be from 1 to maxLimit.');
  const searched = search.map((name) => targetOf(plan, name));
  searched.forEach(ensureText);
  const keys = keysByName(ordering, keyCase ? { keyCase } : {});
  const sorts = ordering.flatMap((name) =>
    ['', '-'].map((sign): [string, Sort] => [sign + keys.get(name)?.[0], checkedSort(plan, sign + name)]),
  );
  const defaults = typeof defaultOrdering === 'string' ? defaultOrdering.split(',') : defaultOrdering;
  return {
    plan,
    filters: filtersOf(plan, options),
    searched,
    sorts: new Map(sorts),
    defaultSorts: defaults.map((term) => checkedSort(plan, term.trim())),
    limit,
    hasCursor: pagination === 'cursor',
    hasCount: pagination === 'offset' || options.count === true,
  };
}

/** The parameters of the query. */
export function parameterFieldsOf(listing: Listing, { maxLimit = Math.max(100, listing.limit) }: ListOptions): Dict {
  const { plan, filters, searched, sorts, limit, hasCursor } = listing;
  const own: Record<string, Field> = {};
  if (searched.length > 0) own.search = searchField();
  if (sorts.size > 0) {
    const field = makeField([EnumField, { enum: [...sorts.keys()] }]);
    own.ordering = makeField([FieldList, { field, separator: ',', maxLength: sorts.size, required: false }]);
  }
  own.limit = makeField([IntegerField, { minValue: 1, maxValue: maxLimit, default: limit }]);
  if (hasCursor) own.cursor = makeField([CharField, { required: false, helpText: 'The "next" of the page before.' }]);
  else own.offset = makeField([IntegerField, { minValue: 0, default: 0 }]);
  const { fieldFor } = bindingOf(plan.definition);
  const ofFilters = filters.map((filter) => {
    ensure(
      !Object.hasOwn(own, filter.name),
      `The filter "${filter.name}" has the name of the list's own parameter. Use the lookup "in".`,
    );
    return [filter.name, filterField(filter, fieldFor)];
  });
  return { ...Object.fromEntries(ofFilters), ...own };
}
