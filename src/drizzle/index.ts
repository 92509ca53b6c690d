export { type ModelFormSet, modelFormSet } from './form-set.ts';
export { InlineFormSet, type SentItem, type SetItem } from './inline-form-set.ts';
export { ModelForm } from './model-form.ts';
export { queryset } from './queryset.ts';
