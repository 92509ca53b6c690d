export type { Catalogue } from './errors/catalogue.ts';
export { FormDefinitionError } from './errors/definition-error.ts';
export type { FormError } from './errors/failure.ts';
export type { Problem } from './errors/problem.ts';
export { ValidationError } from './errors/validation-error.ts';
export { GenericIPAddressField, IPAddressField, URLField } from './fields/address.ts';
export { AnyField, JSONField } from './fields/any.ts';
export { BooleanField, NullBooleanField } from './fields/boolean.ts';
export { CharField, type CharOptions, EmailField } from './fields/char.ts';
export { ChoiceField, MultipleChoiceField, TypedChoiceField, TypedMultipleChoiceField } from './fields/choice.ts';
export { ComboField, MultiValueField } from './fields/composite.ts';
export { DateTimeField } from './fields/date-time.ts';
export { DictionaryField } from './fields/dictionary.ts';
export { EnumField } from './fields/enum.ts';
export { BigIntegerField, DecimalField } from './fields/exact-number.ts';
export { Field } from './fields/field.ts';
export { FileField } from './fields/file.ts';
export { FilePathField } from './fields/file-path.ts';
export { FieldList } from './fields/list.ts';
export type { Queryset } from './fields/lookup.ts';
export { ModelChoiceField, ModelMultipleChoiceField } from './fields/model-choice.ts';
export { FormField, FormFieldList } from './fields/nested.ts';
export { FloatField, IntegerField, type NumberOptions } from './fields/number.ts';
export { RegexField, SlugField, UUIDField } from './fields/pattern.ts';
export { SchemaField } from './fields/schema.ts';
export { SplitDateTimeField } from './fields/split-date-time.ts';
export { DateField, DurationField, TimeField } from './fields/temporal.ts';
export type { FieldOptions } from './fields/types.ts';
export { UnionField } from './fields/union.ts';
export type { FormClass } from './form/class-types.ts';
export { Form } from './form/form.ts';
export { configure, type Settings } from './form/settings.ts';
export type { FieldContext, FormOf, FormOptions, Input, Meta, Output } from './form/types.ts';
export type * from './inferred-types.ts';
export {
  AliasStrategy,
  BaseStrategy,
  IgnoreStrategy,
  ModelChoiceFieldStrategy,
  type PopulationStrategy,
} from './populate/strategies.ts';
export type { Parser } from './request/parsers.ts';
export type { JsonSchema, SchemaContext } from './schema/json-schema.ts';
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
export type { Validator } from './validators/run-validators.ts';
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
