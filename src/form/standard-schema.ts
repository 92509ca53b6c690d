import { outcomeOf, runOf } from '../engine/cleaning/clean-form.ts';
import { errorsOf } from '../engine/cleaning/run-errors.ts';
import type { FormOptions } from '../engine/declaring/options.ts';
import type { Plan } from '../engine/declaring/plan.ts';
import { describeForm } from '../engine/writing/json-schema.ts';
import { Failure, type Path } from '../errors/failure.ts';
import type { JsonSchema } from '../validators/keywords.ts';
import { sentPath } from './sent-path.ts';

type Result<Data> =
  | { readonly value: Data; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string; readonly code: string; readonly path: Path }[] };

type Options = { readonly libraryOptions?: Record<string, unknown> | undefined };
type Describe = (options: Options & { readonly target: string }) => JsonSchema;

/** Standard Schema and Standard JSON Schema, version 1. `libraryOptions` are the form's options, such as `extras`. */
export interface StandardProps<Payload, Data> {
  readonly version: 1;
  readonly vendor: 'fetch-api-forms';
  readonly types?: { readonly input: Payload; readonly output: Data } | undefined;
  readonly validate: (value: unknown, options?: Options) => Result<Data> | Promise<Result<Data>>;
  readonly jsonSchema: { readonly input: Describe; readonly output: Describe };
}

/** @internal */
export function standardProps(plan: Plan): StandardProps<unknown, unknown> {
  return {
    version: 1,
    vendor: 'fetch-api-forms',
    validate(value, options) {
      const given: FormOptions = options?.libraryOptions ?? {};
      const run = runOf(new plan.form(value ?? null, given), given);
      const toResult = (outcome: unknown): Result<unknown> =>
        outcome instanceof Failure
          ? { issues: errorsOf(run).map((error) => ({ ...error, path: sentPath(run, error.path) })) }
          : { value: outcome };
      const outcome = outcomeOf(run);
      return outcome instanceof Promise ? outcome.then(toResult) : toResult(outcome);
    },
    jsonSchema: {
      input: (options) => describeForm(plan, options?.target, 'request'),
      output: (options) => describeForm(plan, options?.target, 'cleaned'),
    },
  };
}
