import type { Field } from './field.ts';
import type { Plan } from './plan.ts';

/** How a field nests. Whatever walks data beside its declaration reads this, and so needs to know no field class. */
export interface Shape {
  /** `list` and `object` are containers, `any` may be either, and `file` takes bytes. A scalar has no kind. */
  readonly $kind?: 'list' | 'object' | 'any' | 'file' | undefined;
  /** The number of items, for a list whose places have a meaning. */
  readonly $parts?: number | undefined;
  /** The key that a union chooses its form by. */
  readonly $tagKey?: string;
  /** The form that cleans an object; `read` gives the object's value for a key, for a union to choose by. */
  $plan?(read: (key: string) => unknown): Plan | undefined;
  /** The field of a list's item or a dictionary's value. */
  $item?(key: string | number): Field | undefined;
  /** Gives the JSON value that text from an HTML form or a query stands for. */
  $fromText?(text: string): unknown;
}
