import type { Column } from 'drizzle-orm';
import { cleanValue, EMPTY } from '../../engine/cleaning/clean-value.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { refusesEmpty } from '../../engine/declaring/field-options.ts';
import type { FieldLike } from '../../engine/declaring/field-types.ts';
import { recipeOf } from '../../engine/declaring/recipe.ts';
import { Field } from '../../engine/field.ts';
import { writerOf } from '../../engine/writing/field-writer.ts';
import type { SchemaContext } from '../../engine/writing/json-schema.ts';
import { ensure } from '../../errors/definition-error.ts';
import { after, Failure, type Outcome } from '../../errors/failure.ts';
import { type Relation, relationOf } from '../../fields/choice/relation.ts';
import { type Dict, isDict } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';

/** Chooses the field of a column, or leaves it to the library. */
export type FieldFor = (column: Column) => FieldLike | undefined;

export function chosenFor(column: Column, fieldFor: FieldFor | undefined): Field | undefined {
  const field: unknown = fieldFor?.(column);
  ensure(
    field === undefined || field instanceof Field,
    `fieldFor must return a field or undefined, and has not for the column ${column.name}.`,
    'not_field',
  );
  return field;
}

/** A field of the program's, with options that come from its column, such as `nullable` and `label`. */
export function withOptions(field: Field, options: Dict, mustBeNew = false): Field {
  const added = Object.entries(options).filter(([, value]) => value !== undefined);
  return added.length === 0 && !mustBeNew ? field : (new ChosenField(field, Object.fromEntries(added)) as Field);
}

/** Adds a column's options to a field that may serve many columns. It deals with absence, and `inner` cleans the values. */
export class ChosenField extends Field {
  readonly inner: Field;
  readonly $relation: Relation | undefined;
  override readonly $takesNull: boolean;
  override readonly $revive: (stored: unknown) => unknown;

  constructor(inner: Field, options: Dict) {
    const { validators, convert, ...shared } = inner.options;
    super({ ...shared, ...options } as object);
    this.inner = inner;
    this.$shape = recipeOf(inner).changesType ? { ...inner.$shape, isReshaped: () => true } : inner.$shape;
    this.$relation = relationOf(inner);
    this.$takesNull = inner.$takesNull === true;
    this.$revive = (stored) => inner.$revive?.(stored) ?? stored;
    Object.assign(this, { '~holds': writerOf(inner) });
  }

  override $describe(context: SchemaContext): JsonSchema {
    return this.inner.jsonSchema(context);
  }

  override $parse(value: unknown, run: Run): Outcome {
    // A merge patch that removes the last key leaves `{}`, which must not turn into null.
    const isEmptied = run.merges && isDict(value) && !refusesEmpty(this);
    return after(cleanValue(this.inner, value, run), (outcome) =>
      isNothing(outcome) ? (isEmptied ? this.inner.$empty({}) : EMPTY) : outcome,
    );
  }

  override $isEmpty(value: unknown, run: Run): boolean {
    // A merge patch is for the inner field to apply.
    return !(run?.merges && isDict(value)) && this.inner.$isEmpty(value, run);
  }

  override $empty(sent: unknown): unknown {
    const { nullable, allowEmpty } = this.options;
    return nullable && sent === '' && !allowEmpty ? null : this.inner.$empty(sent);
  }

  override $initial(value: unknown): unknown {
    return this.inner.$initial(value);
  }

  override $meaning(value: unknown, run: Run): unknown {
    return this.inner.$meaning(value, run);
  }
}

/** Whether the inner field has failed only as `required`, as it does for text of spaces alone. */
function isNothing(outcome: unknown): boolean {
  return (
    outcome instanceof Failure && outcome.faults.every(({ code, path }) => code === 'required' && path.length === 0)
  );
}
