// A program has no need to import these. They are parts of the types that it infers, which the compiler must be able to
// name when it writes that program's declaration files.

export type { Cleaned, Converted, EmptyValue, FieldLike, FieldMap, OptionOr } from './engine/declaring/field-types.ts';
export type { NoOptions } from './engine/declaring/options.ts';
export type { StrategyByFieldClass, StrategyChoice } from './engine/declaring/strategies.ts';
export type {
  At,
  CleanedBy,
  CleanedVerbatim,
  OptionsOf,
  SentTo,
  Settled,
  TraitsOf,
} from './engine/declaring/traits.ts';
export type { Holds } from './engine/writing/writer.ts';
export type { Path } from './errors/failure.ts';
export type { Choice } from './fields/choice/choice.ts';
export type { QuerysetFunction } from './fields/choice/lookup.ts';
export type { BodyData, FieldFormMeta } from './fields/container/field-form.ts';
export type { FormIn } from './fields/container/nested.ts';
export type { SentMoment } from './fields/time/moment.ts';
export type { Extended, ExtendedInstance, FormSetClass, FormStatics, RequestTaker } from './form/class-types.ts';
export type { DataOf, OutputSide, PayloadOf, ValueOn } from './form/data-types.ts';
export type { Enveloped, EnvelopeIn, ExtendedMeta, Lenient, PartialInput, Renamed, WireKey } from './form/key-types.ts';
export type { Serializable, SerializeOf, Serializer } from './form/response-types.ts';
export type { StandardProps } from './form/standard-schema.ts';
export type { JsonOf } from './form/value-types.ts';
