import { ensure } from '../../errors/definition-error.ts';
import { setOwn } from '../../objects.ts';
import type { Field } from '../field.ts';

/** Puts one cleaned value onto an object. `apply` may be asynchronous. */
export interface PopulationStrategy {
  apply(field: Field, target: object, key: string, value: unknown): unknown;
}

/** A strategy, or its class if that takes no arguments. */
export type StrategyChoice = PopulationStrategy | (new () => PopulationStrategy);

export type StrategyByFieldClass = ReadonlyMap<unknown, StrategyChoice>;

/** Assigns the value under the field's name. */
export class BaseStrategy implements PopulationStrategy {
  apply(_field: Field, target: object, key: string, value: unknown): unknown {
    return setOwn(target, key, value);
  }
}

/** Does nothing. It is the default for nested forms, files and many-valued relations. */
export class IgnoreStrategy extends BaseStrategy {
  override apply(_field: Field, _target: object, _key: string, _value: unknown): unknown {
    return undefined;
  }
}

/** Assigns the value under another name. */
export class AliasStrategy extends BaseStrategy {
  readonly propertyName: string;

  constructor(options: { propertyName: string }) {
    super();
    ensure(typeof options?.propertyName === 'string', 'AliasStrategy needs a propertyName.');
    this.propertyName = options.propertyName;
  }

  override apply(field: Field, target: object, _key: string, value: unknown): unknown {
    return super.apply(field, target, this.propertyName, value);
  }
}

/** Assigns a row under the key without its suffix: `artist_id` and `artistId` both set `target.artist`. */
export class ModelChoiceFieldStrategy extends BaseStrategy {
  override apply(field: Field, target: object, key: string, value: unknown): unknown {
    const column = (field.options as { toFieldName?: string }).toFieldName ?? 'id';
    const camelCase = column.replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase());
    const suffix = [`_${column}`, camelCase].find((ending) => key.endsWith(ending) && key !== ending);
    return super.apply(field, target, suffix ? key.slice(0, -suffix.length) : key, value);
  }
}
