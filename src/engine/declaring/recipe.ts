import { remember } from '../../objects.ts';
import type { FieldRule } from '../../validators/rules.ts';
import type { Field } from '../field.ts';
import type { FieldOptions } from './field-types.ts';
import { NEVER, type Quick } from './quick.ts';

/**
 * What the engine needs to know of a field, worked out once. All recipes have the same members, so reading one is fast, while
 * reading options from fields of many classes is slow.
 */
export interface Recipe {
  readonly field: Field;
  readonly required: boolean;
  readonly nullable: boolean;
  readonly disabled: boolean;
  readonly default: FieldOptions['default'];
  readonly convert: FieldOptions['convert'];
  readonly errorMessages: FieldOptions['errorMessages'];
  readonly rules: readonly FieldRule[];
  /** Which of the public methods a custom field has overridden. */
  readonly ownClean: boolean;
  readonly ownToValue: boolean;
  readonly ownValidate: boolean;
  /** Whether the program's code decides the type of the cleaned value. */
  readonly changesType: boolean;
  readonly quick: Quick;
}

const recipes = new WeakMap<Field, Recipe>();

/** A recipe is made on first use, so that it sees what a subclass's constructor has set. */
export function recipeOf(field: Field): Recipe {
  return remember(recipes, field, readField);
}

function readField(field: Field): Recipe {
  const { nullable = false, disabled = false, convert, errorMessages, validators } = field.options;
  const ownClean = field.$overrides('clean');
  const ownToValue = field.$overrides('toValue');
  const ownValidate = field.$overrides('validate');
  const runsProgramCode = validators?.length || convert || ownClean || ownToValue || ownValidate;
  return {
    field,
    required: field.required,
    nullable,
    disabled,
    default: field.options.default,
    convert,
    errorMessages,
    rules: field.$rules,
    ownClean,
    ownToValue,
    ownValidate,
    changesType: !!convert || ownClean || ownToValue,
    quick: runsProgramCode || disabled ? NEVER : field.$quick(),
  };
}
