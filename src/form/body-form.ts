import { initialOf } from '../engine/declaring/field-options.ts';
import type { Meta } from '../engine/declaring/options.ts';
import { ensure } from '../errors/definition-error.ts';
import { BODY } from '../errors/failure.ts';
import { type Dict, isDict, isEmptyDict } from '../objects.ts';
import { Form, sentData, settled } from './form.ts';

/** @internal The base of the forms whose whole data is one field's value. That field goes by the name `$body`. */
export class BodyForm extends Form {
  static override extend(fields: Dict, meta?: Meta): typeof Form {
    ensure(
      isEmptyDict(fields) && !meta?.envelope && !meta?.keyCase,
      'A form set or a fieldForm has no fields or keys of its own. Extend its form, or put its field under a key.',
    );
    // biome-ignore lint/complexity/noThisInStatic: `this` is the user's subclass
    return super.extend(fields, meta);
  }

  /** The value, without the items or members that have an error. */
  override get partialData(): Dict {
    const { plan, failure, cleaned } = settled(this);
    if (!failure) return cleaned as Dict;
    const passes = (key: unknown): boolean => !failure.faults.some(({ path }) => String(path[0]) === String(key));
    const data: unknown = cleaned ?? (plan.shape.kind === 'list' ? [] : plan.shape.kind === 'object' ? {} : undefined);
    if (Array.isArray(data)) return data.filter((_, index) => passes(index)) as unknown as Dict;
    return isDict(data) ? Object.fromEntries(Object.entries(data).filter(([key]) => passes(key))) : (data as Dict);
  }

  override get dirty(): string[] {
    return sentData(this.$run) === undefined ? [] : [BODY];
  }

  override get changedData(): string[] {
    const run = this.$run;
    const { body } = run.plan.definition;
    return this.dirty.filter(() => body?.hasChanged(initialOf(body, run.initial), run.data, run));
  }
}
