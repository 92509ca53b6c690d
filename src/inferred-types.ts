// A program has no need to import these. They are parts of the types that it infers, which the compiler must be able to
// name when it writes that program's declaration files.

export type { Path } from './errors/failure.ts';
export type { Choice } from './fields/choice.ts';
export type { QuerysetFunction } from './fields/lookup.ts';
export type { FormIn } from './fields/nested.ts';
export type { CleanedBy, SentTo, Settled } from './fields/traits.ts';
export type { Cleaned, FieldLike, FieldMap, OptionOr } from './fields/types.ts';
export type { RequestTaker } from './form/class-types.ts';
export type { DataOf, PayloadOf } from './form/data-types.ts';
export type { NoOptions } from './form/types.ts';
export type { StrategyByFieldClass, StrategyChoice } from './populate/strategies.ts';
export type { StandardProps } from './schema/standard-schema.ts';
