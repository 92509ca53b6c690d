import type { Queryset } from '../../fields/choice/lookup.ts';
import { ModelMultipleChoiceField } from '../../fields/choice/model-choice.ts';
import { type Dict, isDict } from '../../objects.ts';
import type { Junction } from '../binding.ts';
import { modelOf } from '../model.ts';

export interface LinkOptions {
  readonly queryset: Queryset<Dict>;
  readonly toFieldName: string;
  readonly junction: Junction;
}

/** The field of a many-to-many relation. A response may be given its rows, their keys, or the rows of the junction. */
export class LinkField extends ModelMultipleChoiceField<Dict> {
  readonly #junction: Junction;

  constructor({ junction, ...options }: LinkOptions) {
    super(options);
    this.#junction = junction;
  }

  override $serialize(value: unknown): unknown {
    return super.$serialize(Array.isArray(value) ? value.map((item) => this.#targetOf(item)) : value);
  }

  /** Drizzle's relational queries give each link with the row that it leads to, under a name of the program's. */
  #targetOf(item: unknown): unknown {
    const { model, owner, target } = this.#junction;
    if (!isDict(item)) return item;
    const { column } = this.$relation.keyType;
    const targets = modelOf(target.table);
    const isOnlyOfLinks = (key: string): boolean => key in item && !Object.hasOwn(targets.columns, key);
    if (column in item && !isOnlyOfLinks(owner.key) && !isOnlyOfLinks(target.key)) return item;
    if (column === target.targetKey && target.key in item) return item[target.key];
    const related = Object.entries(item).filter(
      ([key, each]) => !Object.hasOwn(model.columns, key) && isDict(each) && column in each,
    );
    return related.length === 1 ? related[0]?.[1] : {};
  }
}
