export type { Validator } from './engine/cleaning/rules.ts';
export type { FieldOptions } from './engine/declaring/field-types.ts';
export type { FieldContext, FormOf, FormOptions, Input, Meta, Output } from './engine/declaring/options.ts';
export { configure, type Settings } from './engine/declaring/settings.ts';
export {
  AliasStrategy,
  BaseStrategy,
  IgnoreStrategy,
  ModelChoiceFieldStrategy,
  type PopulationStrategy,
} from './engine/declaring/strategies.ts';
export { Field } from './engine/field.ts';
export type { SchemaContext } from './engine/writing/json-schema.ts';
export type { Catalogue } from './errors/catalogue.ts';
export { FormDefinitionError } from './errors/definition-error.ts';
export type { FormError } from './errors/failure.ts';
export { ValidationError } from './errors/validation-error.ts';
export { BooleanField, NullBooleanField } from './fields/choice/boolean.ts';
export {
  ChoiceField,
  MultipleChoiceField,
  TypedChoiceField,
  TypedMultipleChoiceField,
} from './fields/choice/choice.ts';
export { EnumField } from './fields/choice/enum.ts';
export { FilePathField } from './fields/choice/file-path.ts';
export type { Queryset } from './fields/choice/lookup.ts';
export { ModelChoiceField, ModelMultipleChoiceField } from './fields/choice/model-choice.ts';
export { AnyField, JSONField } from './fields/container/any.ts';
export { ComboField, MultiValueField } from './fields/container/composite.ts';
export { DictionaryField } from './fields/container/dictionary.ts';
export { fieldForm } from './fields/container/field-form.ts';
export { formSet } from './fields/container/form-set.ts';
export { FieldList } from './fields/container/list.ts';
export { FormField, FormFieldList } from './fields/container/nested.ts';
export { SchemaField } from './fields/container/schema.ts';
export { UnionField } from './fields/container/union.ts';
export { FileField } from './fields/file/file.ts';
export { BigIntegerField, DecimalField } from './fields/number/exact-number.ts';
export { FloatField, IntegerField, type NumberOptions } from './fields/number/number.ts';
export { GenericIPAddressField, IPAddressField, URLField } from './fields/text/address.ts';
export { CharField, type CharOptions, EmailField } from './fields/text/char.ts';
export { RegexField, SlugField, UUIDField } from './fields/text/pattern.ts';
export { DateTimeField } from './fields/time/date-time.ts';
export { SplitDateTimeField } from './fields/time/split-date-time.ts';
export { DateField, DurationField, TimeField } from './fields/time/temporal.ts';
export type { FormClass } from './form/class-types.ts';
export { Form } from './form/form.ts';
export type { Problem } from './form/problem.ts';
export type { Serialized } from './form/response-types.ts';
export type * from './inferred-types.ts';
export type { Parser } from './request/parsers.ts';
export {
  EmailValidator,
  URLValidator,
  validateDomainName,
  validateEmail,
  validateIpv4Address,
  validateIpv6Address,
  validateIpv46Address,
} from './validators/address.ts';
export { FileExtensionValidator } from './validators/file.ts';
export type { JsonSchema } from './validators/keywords.ts';
export {
  intListValidator,
  MaxLengthValidator,
  MinLengthValidator,
  ProhibitNullCharactersValidator,
  RegexValidator,
  validateSlug,
  validateUnicodeSlug,
} from './validators/text.ts';
export { DecimalValidator, MaxValueValidator, MinValueValidator, StepValueValidator } from './validators/value.ts';
