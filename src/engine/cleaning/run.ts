import type { Language } from '../../errors/catalogue.ts';
import type { Failure, FormError } from '../../errors/failure.ts';
import { fallbackLanguage, findLanguage, negotiateLanguage } from '../../errors/language.ts';
import type { Dict } from '../../objects.ts';
import type { Budget } from '../../request/budget.ts';
import type { Refusal } from '../../request/refusal.ts';
import type { Hooks } from '../declaring/hooks.ts';
import type { FieldContext, FormOptions } from '../declaring/options.ts';
import type { Plan } from '../declaring/plan.ts';
import { currentSettings, mergeSettings, type Settings } from '../declaring/settings.ts';
import type { Call } from './overrides.ts';
import type { Uploads } from './uploads.ts';

export type Phase = 'new' | 'running' | 'inHook' | 'done';

/** The options that the engine gives to a nested form. */
export interface NestedOptions extends FormOptions {
  readonly $parent?: Run;
  /** Under a merge patch: the cleaned values of what the patch does not name. */
  readonly $kept?: Dict | undefined;
}

/** What all the runs of one request share. It is made when something first needs it. */
interface Visit {
  request?: Request;
  /** Whether the program awaits the validation. See `mayQuery`. */
  isAwaited?: boolean;
  /** Whether the call is partial, and the body has the media type of a merge patch. */
  isMergePatch?: boolean;
  /** Set if the request was refused as a whole. */
  refusal?: Pick<Refusal, 'status' | 'headers'>;
  /** The empty object that serves as the extras when the program has given none. */
  extras?: object;
  language?: Language;
  /** Set once a `StoredFileField` has been sent a file. */
  uploads?: Uploads;
  /** Work that the fields of one request share, such as lookups, by its owner. */
  shared?: Map<unknown, unknown>;
}

/** The state of one form's validation. Each nested form has its own, and `with` gives one for a part of a form. */
export class Run implements FieldContext {
  declare readonly plan: Plan;
  declare options: NestedOptions;
  declare form: object | undefined;
  declare data: unknown;
  declare parent: Run | undefined;
  /** The run of the outermost form. */
  declare root: Run;
  /** What the request has spent of its limits. Undefined if the form was given data that is already parsed. */
  declare budget: Budget | undefined;
  declare partial: boolean;
  declare strict: boolean;
  declare verbatim: boolean;
  /** Whether an object is a merge patch for `initial`. */
  declare merges: boolean;
  /** Whether the data came as text, as from an HTML form, where `strict` cannot ask for JSON types. */
  declare textual: boolean;
  declare initial: unknown;
  declare phase: Phase;
  declare hooks: Hooks;
  /** What has been cleaned so far. */
  declare cleaned: Dict | undefined;
  declare failure: Failure | undefined;
  /** On the root: the last form prototype that was searched for late hooks and had none. */
  declare unchangedPrototype: object | undefined;
  /** Whether `addFailure` has left the errors out of declaration order. */
  declare unsorted: boolean;
  declare wordedErrors: FormError[] | undefined;
  declare private ownVisit: Visit | undefined;
  // The constructor sets all members above, so that runs share one hidden class. Those below are rare, and start unset.
  /** How many times a form has been nested in itself on the way here. */
  declare recursion?: number;
  /** Whether this part of textual data was sent as JSON. */
  declare embedded?: true;
  /** The call to a custom field's override that has been given this run as its context. */
  declare call?: Call;
  declare pending?: Promise<unknown>;
  declare private ownSettings?: Settings | undefined;

  constructor(plan: Plan, data: unknown, options: NestedOptions, form?: object) {
    this.plan = plan;
    this.options = options;
    this.form = form;
    this.data = data;
    this.parent = options.$parent;
    this.root = options.$parent?.root ?? this;
    this.budget = undefined;
    this.partial = options.partial === true;
    this.strict = plan.strict;
    this.verbatim = plan.verbatim;
    this.merges = options.$kept !== undefined;
    this.textual = false;
    this.initial = options.initial ?? options.instance;
    this.phase = 'new';
    this.hooks = plan.hooks;
    this.cleaned = undefined;
    this.failure = undefined;
    this.unchangedPrototype = undefined;
    this.unsorted = false;
    this.wordedErrors = undefined;
    this.ownVisit = undefined;
  }

  /** Restores the options that a subclass's constructor did not pass on to `super`. */
  keepOptions(given: FormOptions): void {
    this.options = { ...given, ...this.options };
    this.partial = this.options.partial === true;
    this.merges = this.options.$kept !== undefined;
    this.initial = this.options.initial ?? this.options.instance;
    this.ownSettings = undefined;
  }

  /** Makes this the run of something nested in `parent`. */
  nestIn(parent: Run): this {
    this.parent = parent;
    this.root = parent.root;
    this.budget = parent.budget;
    this.textual = parent.textual;
    this.initial ??= parent.initial;
    if (parent.embedded) this.embedded = true;
    if (parent.recursion) this.recursion = parent.recursion;
    return this;
  }

  /** A run of a form inside this one, without data. It gives that form's scope, settings and hooks. */
  emptyChild(plan: Plan): Run {
    return new Run(plan, undefined, {}).nestIn(this);
  }

  /** A run for a part of the same form, which differs from this one by `changes`. */
  with(
    changes: Partial<
      Pick<Run, 'strict' | 'verbatim' | 'merges' | 'textual' | 'embedded' | 'initial' | 'recursion' | 'call'>
    >,
  ): Run {
    const run = this.emptyChild(this.plan);
    const { strict, verbatim, merges } = this;
    return Object.assign(run, { strict, verbatim, merges }, changes);
  }

  /** Whether the values here are as someone typed them into an HTML form or a URL. */
  get fromText(): boolean {
    return this.textual && !this.embedded;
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
    const { extras } = this.root.options;
    if (extras) return extras;
    this.visit.extras ??= {};
    return this.visit.extras;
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
    const { options, settings, visit } = this.root;
    if (options.locale) return findLanguage(options.locale, settings.locales) ?? fallbackLanguage(settings.locales);
    if (!visit.request) return fallbackLanguage(settings.locales);
    visit.language ??= negotiateLanguage(visit.request.headers.get('accept-language'), settings.locales);
    return visit.language;
  }

  get locale(): string {
    return this.root.options.locale || this.language.tag;
  }

  /** True once there is one error more than will be listed, which is how the problem knows that it is cut short. */
  isFull(failure: Failure): boolean {
    return failure.faults.length > this.root.settings.maxErrors || this.budget?.isOverweight === true;
  }
}
