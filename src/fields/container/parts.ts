// What the fields that are made of other fields have in common.

import { cleanItems, type ItemCleaner } from '../../engine/cleaning/clean-items.ts';
import { cleanValue, EMPTY, type EmptyMark } from '../../engine/cleaning/clean-value.ts';
import type { Run } from '../../engine/cleaning/run.ts';
import { innerRun } from '../../engine/cleaning/strict.ts';
import { NEVER } from '../../engine/declaring/quick.ts';
import type { Field } from '../../engine/field.ts';
import { after, Failure, type Fault, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { getOwn } from '../../objects.ts';

/** Cleans the list that is sent for a `MultiValueField`, each part with its own field. */
export function cleanParts(
  whole: Pick<Field, 'options' | 'required' | '$rules' | '$empty'>,
  value: unknown,
  run: Run,
): Outcome<unknown[] | EmptyMark> {
  const { fields, requireAllFields = true } = whole.options as { fields: Field[]; requireAllFields?: boolean };
  if (!Array.isArray(value) || value.length > fields.length) return fail(messages.notParts, { count: fields.length });
  const missing = fields.map((field, index) =>
    run.verbatim ? value[index] === undefined : field.$isEmpty(value[index], run),
  );
  if (!missing.includes(false) && !run.verbatim) return EMPTY;
  if (requireAllFields && (whole.required || run.verbatim) && missing.includes(true)) return fail(messages.required);
  const cleanPart = (part: Field, scope: Run, index: number): Outcome => {
    if (!missing[index]) return cleanValue(part, value[index], scope);
    return requireAllFields || !part.required ? part.$empty(value[index]) : fail(messages.incomplete);
  };
  const clean: ItemCleaner['clean'] = (part, scope, index) =>
    keepOwnMessages(part as Field, cleanPart(part as Field, scope, index));
  return after(cleanItems({ quick: NEVER, clean }, fields, innerRun(whole, run)), (parts) =>
    parts instanceof Failure ? asOneValue(parts) : parts,
  );
}

/** Gives a part's errors its own `errorMessages`, which those of the whole field then leave alone. */
export function keepOwnMessages(part: Field, outcome: Outcome): Outcome {
  return after(outcome, (settled) => {
    for (const fault of settled instanceof Failure ? settled.faults : []) {
      const own = getOwn(part.options.errorMessages, fault.code) as string | undefined;
      if (own !== undefined && fault.path.length === 0 && !fault.worded)
        Object.assign(fault, { message: own, worded: true });
    }
    return settled;
  });
}

/** The parts make one value, so their errors stand at its path, each message once. */
function asOneValue({ faults }: Failure): Failure {
  const isFirst = (fault: Fault, index: number): boolean =>
    faults.findIndex((other) => other.message === fault.message) === index;
  return new Failure(faults.filter(isFirst).map((fault) => ({ ...fault, path: [] })));
}
