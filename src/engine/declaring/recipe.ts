import { remember } from '../../objects.ts';
import type { Check } from '../cleaning/rules.ts';
import { Field, refusesEmpty } from '../field.ts';
import type { FieldOptions } from './field-types.ts';
import { NEVER, type Quick } from './quick.ts';

/**
 * What cleaning needs to know of a field. Every field's has the same members, whereas reading options off fields of many
 * classes is slow.
 */
export interface Recipe {
  readonly field: Field;
  readonly required: boolean;
  readonly refusesEmpty: boolean;
  readonly nullable: boolean;
  readonly disabled: boolean;
  readonly default: FieldOptions['default'];
  readonly convert: FieldOptions['convert'];
  readonly errorMessages: FieldOptions['errorMessages'];
  readonly rules: readonly Check<never>[];
  /** Which of the public methods a custom field has overridden. */
  readonly ownClean: boolean;
  readonly ownToValue: boolean;
  readonly ownValidate: boolean;
  readonly ownSerialize: boolean;
  readonly ownJsonSchema: boolean;
  /** Whether the program's code decides the type of the cleaned value. */
  readonly changesType: boolean;
  readonly quick: Quick;
}

const recipes = new WeakMap<Field, Recipe>();

/** It is made on first use, when the constructor of a subclass has had its turn. */
export function recipeOf(field: Field): Recipe {
  return remember(recipes, field, readField);
}

function readField(field: Field): Recipe {
  const { nullable = false, disabled = false, convert, errorMessages, validators } = field.options;
  const ownClean = field.clean !== Field.prototype.clean;
  const ownToValue = field.toValue !== Field.prototype.toValue;
  const ownValidate = field.validate !== Field.prototype.validate;
  const runsProgramCode = validators?.length || convert || ownClean || ownToValue || ownValidate;
  return {
    field,
    required: field.required,
    refusesEmpty: refusesEmpty(field),
    nullable,
    disabled,
    default: field.options.default,
    convert,
    errorMessages,
    rules: field.$rules,
    ownClean,
    ownToValue,
    ownValidate,
    ownSerialize: field.serialize !== Field.prototype.serialize,
    ownJsonSchema: field.jsonSchema !== Field.prototype.jsonSchema,
    changesType: !!convert || ownClean || ownToValue,
    quick: runsProgramCode || disabled ? NEVER : field.$quick(),
  };
}
