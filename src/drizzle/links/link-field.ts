import type { Run } from '../../engine/cleaning/run.ts';
import { listOf } from '../../engine/writing/collections.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { holding } from '../../engine/writing/writer.ts';
import { ensureCounts } from '../../errors/definition-error.ts';
import type { Outcome } from '../../errors/failure.ts';
import type { Queryset } from '../../fields/choice/lookup.ts';
import { ModelMultipleChoiceField } from '../../fields/choice/model-choice.ts';
import { isKey, type KeyType } from '../../fields/choice/relation.ts';
import { checkLength } from '../../fields/container/list.ts';
import { Unwritable } from '../../formats/json-value.ts';
import { type Dict, isDict } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import type { Junction } from '../binding.ts';
import { keyTypeOf } from '../lookups/key-type.ts';
import { originOf } from '../lookups/queryset.ts';
import { modelOf } from '../model.ts';

export interface LinkOptions {
  readonly queryset: Queryset<Dict>;
  readonly toFieldName: string;
  readonly junction: Junction;
  readonly maxLength?: number | undefined;
}

/** The field of a many-to-many relation. A response may be given its rows, their keys, or the rows of the junction. */
export class LinkField extends ModelMultipleChoiceField<Dict> {
  declare readonly '~holds': ModelMultipleChoiceField<Dict>['~holds'];
  readonly #junction: Junction;
  /** The column that the junction refers to. */
  readonly #linkedBy: KeyType;

  constructor({ junction, ...options }: LinkOptions) {
    super(options);
    ensureCounts(options, 'maxLength');
    this.#junction = junction;
    this.#linkedBy = keyTypeOf(modelOf(junction.target.table), junction.target.targetKey, originOf(this)?.fieldFor);
    const row = this.$relation.writer;
    this['~holds'] = listOf(holding({ ...row, write: (item, writing) => row.write(this.#targetOf(item), writing) }));
  }

  override $describe(context: SchemaContext): JsonSchema {
    return { ...super.$describe(context), maxItems: (this.options as LinkOptions).maxLength };
  }

  override $parse(value: unknown, run: Run): Outcome<Dict[]> {
    return (Array.isArray(value) && checkLength(this.options, value.length)) || this.$choose(value, run);
  }

  /** Finds the rows that a list names, once its length has been checked. */
  $choose(value: unknown, run: Run): Outcome<Dict[]> {
    return super.$parse(value, run);
  }

  /** The linked row for an item: a key, that row, or a junction row, in which a relational query nests it under any name. */
  #targetOf(item: unknown): unknown {
    const { model, owner, target } = this.#junction;
    if (!isDict(item)) return this.#rowOf(item);
    const { column } = this.$relation.keyType;
    const targets = modelOf(target.table);
    const isOnlyOfLinks = (key: string): boolean => key in item && !Object.hasOwn(targets.columns, key);
    const related = Object.entries(item).filter(
      ([key, each]) => !Object.hasOwn(model.columns, key) && isDict(each) && column in each,
    );
    if (column in item && !isOnlyOfLinks(owner.key) && !isOnlyOfLinks(target.key)) {
      // A junction may have a column of that name too, such as an id of its own.
      const isTarget = Object.keys(item).some(
        (key) => Object.hasOwn(targets.columns, key) && !Object.hasOwn(model.columns, key),
      );
      if (isTarget || related.length === 0) return item;
      throw new Unwritable(`may be a link or the row that it leads to. Select the link's "${target.key}" too`);
    }
    if (column === target.targetKey && target.key in item) return this.#rowOf(item[target.key]);
    return related.length === 1 ? related[0]?.[1] : {};
  }

  /** Takes a bare key. It throws if that may be the junction's key while clients know the row by another column. */
  #rowOf(key: unknown): unknown {
    if (!isKey(key)) return key;
    const { column } = this.$relation.keyType;
    if (column === this.#linkedBy.column) return { [column]: key };
    this.$relation.ensureIsNo(this.#linkedBy, key);
    return key;
  }
}
