export { type ModelFormSet, modelFormSet } from './forms/form-set.ts';
export { InlineFormSet, type SentItem, type SetItem } from './forms/inline-form-set.ts';
export { ModelForm } from './forms/model-form.ts';
export type { AnnotatedIn, SkippedKey } from './forms/types.ts';
export { listForm } from './listing/list-form.ts';
// A program has no need to import these: see src/inferred-types.ts.
export type { ListFields, ListForm, ListFormClass, ListFormOf, PageFields } from './listing/types.ts';
export { queryset } from './lookups/queryset.ts';
export type { Loaded, ModelFormClass } from './reading/types.ts';
