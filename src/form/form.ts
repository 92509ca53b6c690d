import { runOf, startRun } from '../engine/cleaning/clean-form.ts';
import { readFormData } from '../engine/cleaning/input.ts';
import { readEntry, withoutEnvelope } from '../engine/cleaning/payload.ts';
import { Run } from '../engine/cleaning/run.ts';
import { addFailure, errorsOf } from '../engine/cleaning/run-errors.ts';
import { type Definition, NO_FIELDS } from '../engine/declaring/definition.ts';
import { initialOf } from '../engine/declaring/field-options.ts';
import type { FieldMap } from '../engine/declaring/field-types.ts';
import type { Exactly, FormOptions, Meta, NoOptions } from '../engine/declaring/options.ts';
import { Plan } from '../engine/declaring/plan.ts';
import type { Settings } from '../engine/declaring/settings.ts';
import { serializeForm } from '../engine/writing/form-writer.ts';
import { ensure } from '../errors/definition-error.ts';
import type { FormError } from '../errors/failure.ts';
import { toFailure, ValidationError } from '../errors/validation-error.ts';
import { getOwn, ignore } from '../objects.ts';
import { readBody } from '../request/read-body.ts';
import type { FormClass } from './class-types.ts';
import type { DataOf } from './data-types.ts';
import { extendDefinition } from './extend.ts';
import { formFromRequest } from './from-request.ts';
import { populate } from './populate.ts';
import { type Problem, toProblem, toProblemResponse } from './problem.ts';
import { standardProps } from './standard-schema.ts';

/**
 * The base of every form. Declare one with `Form.define`.
 *
 * @example
 * class SongForm extends Form.define({ title: new CharField({ maxLength: 100 }) }) {}
 * const form = await SongForm.createFromRequest(request);
 * return form.isValid() ? Response.json(form.cleanedData) : form.toResponse();
 */
export class Form<Data = Record<string, unknown>, Fields = FieldMap> {
  /** @internal */
  static $definition: Definition = NO_FIELDS;
  /** @internal A subclass inherits this, so `planOf` uses it only if the plan's `form` is the class itself. */
  declare static $cachedPlan: Plan | undefined;
  /** @internal A class field, because JavaScriptCore is slow to assign a new property past a prototype's getters. */
  readonly $run: Run;

  /** What the program passed as `options.extras`. Give it a type with `declare extras: { db: Db }`. */
  declare readonly extras: object;

  static {
    // A getter in the class body could not be redeclared as a property.
    Object.defineProperty(Form.prototype, 'extras', {
      get(this: Form): object {
        // A nested form's constructor may have passed on other extras than the call's.
        return this.$run.options.extras ?? this.$run.extras;
      },
    });
  }

  /** Makes a base class with these fields. */
  static define<Fields extends FieldMap>(fields: Fields): FormClass<Fields, NoOptions, Form<DataOf<Fields>, Fields>>;
  /** Makes a base class with these fields and this meta. */
  static define<Fields extends FieldMap, const M extends Meta<keyof Fields & string> = NoOptions>(
    fields: Fields,
    meta?: Exactly<M, Meta>,
  ): FormClass<Fields, M, Form<DataOf<Fields, M>, Fields>>;
  static define(fields: FieldMap, meta?: Meta): unknown {
    // biome-ignore lint/complexity/noThisInStatic: a subclass of Form passes its methods on
    return this.extend(fields, meta);
  }

  // The statics below get their public types from `FormClass`.
  // biome-ignore-start lint/complexity/noThisInStatic: `this` is the user's subclass

  /** @internal */
  static extend(fields: Record<string, unknown>, meta?: Meta): typeof Form {
    return subclass(this, extendDefinition(this.$definition, fields, meta));
  }

  /** @internal */
  static createFromRequest(request: Request, options?: FormOptions): Promise<Form> {
    return formFromRequest(this, request, options, readBody);
  }

  /** @internal */
  static get fields(): Definition['fields'] {
    return this.$definition.fields;
  }

  /** @internal It is a getter, so that `rows.map(F.serialize)` works too. */
  static get serialize(): (value: unknown, options?: FormOptions) => unknown {
    return (value, options) => serializeForm(planOf(this), value, options?.extras);
  }

  /** @internal Lets a subclass assign its own static `serialize`, which the getter alone would forbid. */
  static set serialize(value: (value: unknown) => unknown) {
    Object.defineProperty(this, 'serialize', { value, writable: true, configurable: true, enumerable: true });
  }

  /** @internal */
  static get '~standard'(): unknown {
    return standardProps(planOf(this));
  }

  // biome-ignore-end lint/complexity/noThisInStatic: `this` is the user's subclass

  /** Takes data that is already parsed, a `FormData` or a `URLSearchParams`, and never changes it. */
  constructor(data?: unknown, options: FormOptions = {}) {
    const plan = planOf(new.target);
    this.$run = new Run(plan, data === undefined && !plan.definition.body ? {} : data, options, this);
  }

  /** Validates on the first call. It throws if validation is asynchronous and has not been awaited. */
  isValid(): boolean {
    const run = runOf(this);
    if (run.phase !== 'done') finishNow(run);
    return run.failure === undefined;
  }

  /** Validates once, waiting for any asynchronous hooks and validators. */
  async validate(): Promise<this> {
    const run = runOf(this);
    run.visit.isAwaited = true;
    if (run.phase === 'new') startRun(run);
    await run.pending;
    return this;
  }

  /** The sent and defaulted fields. It throws on an invalid form; inside a hook it is what has been cleaned so far. */
  get cleanedData(): Data {
    const run = this.$run;
    if (run.phase !== 'inHook' && (run.phase !== 'done' || run.failure) && !this.isValid()) {
      throw new Error('The form is not valid, so it has no cleanedData. Check isValid() first, or read partialData.');
    }
    return run.cleaned as Data;
  }

  set cleanedData(data: Data) {
    this.$run.cleaned = data as Run['cleaned'];
  }

  /** The fields that passed, on any form. */
  get partialData(): Partial<Data> {
    const { cleaned, failure } = settled(this);
    const passed = { ...cleaned };
    for (const fault of failure?.faults ?? []) delete passed[fault.path[0] as string];
    return passed as Partial<Data>;
  }

  /** Every error, in declaration order. */
  get errors(): FormError[] {
    return errorsOf(settled(this));
  }

  /** The declared fields that the payload had. */
  get dirty(): string[] {
    const run = this.$run;
    const data = sentData(run);
    return run.plan.entries.filter((entry) => readEntry(entry, data) !== undefined).map((entry) => entry.name);
  }

  /** The sent fields whose values differ from `options.initial`, or else from the field's own `initial`. */
  get changedData(): string[] {
    const run = this.$run;
    const data = sentData(run);
    const changed = run.plan.entries.filter((entry) => {
      const sent = readEntry(entry, data);
      return (
        sent !== undefined && entry.field.hasChanged(initialOf(entry.field, getOwn(run.initial, entry.name)), sent, run)
      );
    });
    return changed.map((entry) => entry.name);
  }

  hasChanged(): boolean {
    return this.changedData.length > 0;
  }

  get fields(): Readonly<Fields> {
    return this.$run.plan.definition.fields as Fields;
  }

  /** The request that the form was made from, if it was. */
  get request(): Request | undefined {
    return this.$run.request;
  }

  get settings(): Settings {
    return this.$run.settings;
  }

  /** `options.locale`, or else the language that Accept-Language chose. */
  get locale(): string {
    return this.$run.locale;
  }

  /** The hook for rules across fields. It runs only if no field failed. */
  // biome-ignore lint/suspicious/noConfusingVoidType: an override may return nothing
  clean(): Data | void | Promise<Data | void> {
    return this.cleanedData;
  }

  /** Adds an error at a field's name, at a path, or (with `null`) to the form as a whole. */
  addError(path: string | readonly (string | number)[] | null, error: string | ValidationError): void {
    const failure = toFailure(typeof error === 'string' ? new ValidationError(error) : error);
    for (const fault of failure.faults) fault.path = [path ?? [], fault.path].flat();
    addFailure(settled(this), failure);
  }

  /** The RFC 9457 document for an invalid form; undefined for a valid one. */
  get problem(): Problem | undefined {
    return settled(this).failure && toProblem(this.$run);
  }

  /** Answers an invalid form with `application/problem+json`. */
  toResponse(): Response {
    const { problem } = this;
    if (!problem) throw new Error('The form is valid, so it has no problem to answer with.');
    return toProblemResponse(problem, this.$run);
  }

  /** Copies the cleaned fields onto `target`, each by its strategy. It rejects if the form is not valid. */
  async populate<Target extends object>(
    target: Target,
    options?: { exclude?: readonly (keyof Fields & string)[] },
  ): Promise<Target> {
    await this.validate();
    await populate(this.$run, this.cleanedData as object, target, options?.exclude ?? []);
    return target;
  }
}

/** @internal What was sent, without its envelope, whether or not the form has been validated. */
export function sentData(run: Run): unknown {
  if (run.phase === 'new') readFormData(run)?.catch(ignore);
  return withoutEnvelope(run.plan, run.data);
}

function finishNow(run: Run): void {
  if (run.phase === 'new') startRun(run);
  if (run.phase !== 'done') throw new Error('Validation is asynchronous here: `await form.validate()` first.');
}

/** @internal The run, finished, unless a hook is asking. */
export function settled(form: { readonly $run: Run }): Run {
  const run = runOf(form);
  if (run.phase !== 'inHook') finishNow(run);
  return run;
}

/** @internal */
export function subclass(parent: typeof Form, definition: Definition): typeof Form {
  return class extends parent {
    static override $definition = definition;
  } as typeof Form;
}

/** @internal */
export function planOf(form: typeof Form): Plan {
  const plan = form.$cachedPlan;
  if (plan?.form === form) return plan;
  form.$cachedPlan = new Plan(form);
  return form.$cachedPlan;
}

/** @internal */
export function ensureForm(form: unknown, what: string): typeof Form {
  ensure(isFormClass(form), `${what} must be a form class.`, 'not_form');
  return form;
}

/** @internal */
export function isFormClass(form: unknown): form is typeof Form {
  return (form as typeof Form | undefined)?.prototype instanceof Form;
}
