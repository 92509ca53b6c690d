import type { Field } from '../field.ts';
import type { DatabaseHooks } from './database-hooks.ts';
import type { Meta } from './options.ts';

/** What `define` and `extend` have declared for a class. */
export interface Definition {
  readonly fields: Readonly<Record<string, Field>>;
  readonly meta: Meta;
  /** Fields that `extend` has dropped. Their inherited hooks are not reported as matching no field. */
  readonly removed: readonly string[];
  /** The field that cleans the whole body, for a form that has no fields. */
  readonly body?: Field;
  /** Set by `ModelForm.define`, `modelFormSet` and `listForm`. */
  readonly database?: DatabaseHooks;
}

export const NO_FIELDS: Definition = { fields: {}, meta: {}, removed: [] };
