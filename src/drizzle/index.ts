export { type ModelFormSet, modelFormSet } from './form-set.ts';
export { InlineFormSet, type SentItem, type SetItem } from './inline-form-set.ts';
export { queryset } from './lookups/queryset.ts';
export { ModelForm } from './model-form.ts';
// A program has no need to import this: see src/inferred-types.ts.
export type { SkippedKey } from './types.ts';
