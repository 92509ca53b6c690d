import { english, type Language } from '../errors/catalogue.ts';
import { type Failure, type FormError, toFormError } from '../errors/failure.ts';
import { findLanguage, negotiateLanguage } from '../errors/language.ts';
import type { Form } from '../form/form.ts';
import type { Dict } from '../objects.ts';
import { Budget } from '../request/budget.ts';
import type { FieldContext, FormOptions } from './options.ts';
import type { Plan } from './plan.ts';
import { currentSettings, mergeSettings, type Settings } from './settings.ts';

export const NEW = 0;
export const RUNNING = 1;
export const IN_HOOK = 2;
export const DONE = 3;

/** What all the runs of one request have in common. It is made when something first needs it. */
interface Visit {
  request?: Request;
  /** The status, if the request could not be read. */
  refusedWith?: number;
  budget?: Budget;
  extras?: object;
  language?: Language;
  /** Work that the fields of one request share, such as lookups, by its owner. */
  shared?: Map<unknown, unknown>;
}

/** The state of one validation. A nested form shares its parent's, unless it has hooks or meta of its own. */
export class Run implements FieldContext {
  declare readonly plan: Plan;
  declare readonly options: FormOptions;
  declare data: unknown;
  declare form: Form | undefined;
  declare parent: Run | undefined;
  declare strict: boolean;
  /** Whether the data came as text, as from an HTML form, where `strict` cannot ask for JSON types. */
  declare textual: boolean;
  declare initial: unknown;
  declare phase: number;
  declare cleaned: Dict | undefined;
  declare failure: Failure | undefined;
  // The rest are rare, and stay unset so that a run is quick to make.
  /** How many times a form has been nested in itself on the way here. */
  declare recursion?: number;
  declare pending?: Promise<unknown>;
  declare wordedErrors?: FormError[] | undefined;
  declare private ownVisit?: Visit;
  declare private ownSettings?: Settings;

  constructor(plan: Plan, data: unknown, options: FormOptions, form?: Form) {
    this.plan = plan;
    this.options = options;
    this.data = data;
    this.form = form;
    this.parent = undefined;
    this.strict = plan.strict;
    this.textual = false;
    this.initial = options.initial ?? options.instance;
    this.phase = NEW;
    this.cleaned = undefined;
    this.failure = undefined;
  }

  /** Makes this the run of something nested in `parent`. */
  nestIn(parent: Run): this {
    this.parent = parent;
    this.textual = parent.textual;
    this.initial ??= parent.initial;
    if (parent.recursion) this.recursion = parent.recursion;
    return this;
  }

  /** A run for a part of the same form, which differs from this one by `changes`. */
  with(changes: Partial<Pick<Run, 'strict' | 'textual' | 'initial' | 'recursion'>>): Run {
    const run = new Run(this.plan, undefined, {}).nestIn(this);
    run.strict = this.strict;
    return Object.assign(run, changes);
  }

  get root(): Run {
    return this.parent?.root ?? this;
  }

  get visit(): Visit {
    const { root } = this;
    root.ownVisit ??= {};
    return root.ownVisit;
  }

  get request(): Request | undefined {
    return this.visit.request;
  }

  get extras(): object {
    const { visit } = this;
    visit.extras ??= this.root.options.extras ?? {};
    return visit.extras;
  }

  get budget(): Budget {
    const { visit } = this;
    visit.budget ??= new Budget(this.root.settings);
    return visit.budget;
  }

  get hasLongNumbers(): boolean {
    return this.root.ownVisit?.budget?.hasLongNumbers === true;
  }

  get settings(): Settings {
    const { parent, plan } = this;
    if (parent && (!plan.settings || plan === parent.plan)) return parent.settings;
    const call = this.root.options.settings;
    if (!plan.settings && !call) return currentSettings();
    this.ownSettings ??= mergeSettings(mergeSettings(parent?.settings ?? currentSettings(), plan.settings), call);
    return this.ownSettings;
  }

  get language(): Language {
    const { options, settings, ownVisit } = this.root;
    if (options.locale) return findLanguage(options.locale, settings.locales) ?? english;
    if (!ownVisit?.request) return english;
    ownVisit.language ??= negotiateLanguage(ownVisit.request.headers.get('accept-language'), settings.locales);
    return ownVisit.language;
  }

  get locale(): string {
    return this.root.options.locale || this.language.tag;
  }

  /** The errors so far, in the request's language. */
  get errors(): FormError[] {
    if (!this.failure) return [];
    if (this.wordedErrors) return this.wordedErrors;
    const { language } = this;
    const errors = this.failure.faults.slice(0, this.settings.maxErrors).map((fault) => toFormError(fault, language));
    if (this.phase === DONE) this.wordedErrors = errors;
    return errors;
  }

  /** True once there is one error more than will be listed, which is how the problem knows that it is cut short. */
  isFull(failure: Failure): boolean {
    return failure.faults.length > this.root.settings.maxErrors;
  }
}
