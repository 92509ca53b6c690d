import type { Dict } from '../../objects.ts';
import type { Run } from '../cleaning/run.ts';
import type { Field } from '../field.ts';
import type { Member } from '../writing/members.ts';
import { type Definition, NO_FIELDS } from './definition.ts';
import { type Hooks, hookName, hooksOfClass, vacanciesOf } from './hooks.ts';
import { keysByName } from './keys.ts';
import type { FormOptions } from './options.ts';
import { type Recipe, recipeOf } from './recipe.ts';
import type { Settings } from './settings.ts';
import { fileShapeOf, type Shape } from './shape.ts';

/** One field of a form, with the keys under which it is sent. */
export interface Entry {
  readonly name: string;
  readonly field: Field;
  /** The payload key that the field is known by: its mapped key, or else its name. */
  readonly key: string;
  /** Every payload key that the field takes, in order of preference. */
  readonly keys: readonly string[];
  /**
   * Whether the cleaning loop may read `data[key]` in place of calling `readEntry`, which is slower. Keys such as `name` and
   * `length` are excluded: once JavaScriptCore has read one of them at that place, it reads all keys there slowly.
   */
  readonly direct: boolean;
  /** The shape of the file, if the field takes one or a list of them. */
  readonly files: Shape | undefined;
  /** The name that the field's hook would have. */
  readonly hook: string;
  readonly recipe: Recipe;
}

/** As much of a form class as the engine needs. */
export interface FormConstructor {
  new (data: unknown, options: FormOptions): { readonly $run: Run };
  readonly name: string;
  readonly prototype: object;
  readonly $definition: Definition;
}

/** Cleans the fields of one object into its run. It gives a promise only if some step is asynchronous. */
export type CompiledFields = (run: Run, data: Dict) => Promise<void> | undefined;

function entryOf(name: string, field: Field, keys: string[]): Entry {
  const key = keys[0] as string;
  const files = fileShapeOf(field.$shape);
  const direct = keys.length === 1 && !(key in Function.prototype) && !files;
  const hook = hookName('clean', name);
  return { name, field, key, keys, direct, files, hook, recipe: recipeOf(field) };
}

/** All that can be worked out about a form class before any data arrives. */
export class Plan {
  declare readonly form: FormConstructor;
  declare readonly definition: Definition;
  /** The fields that a request has. */
  declare readonly entries: readonly Entry[];
  /** All the fields, the `readOnly` ones too. */
  declare readonly allEntries: readonly Entry[];
  /** The keys of all fields. A client may send back a `readOnly` one even to a form that rejects unknown keys. */
  declare readonly knownKeys: ReadonlySet<string>;
  declare readonly envelope: string | undefined;
  declare readonly byName: ReadonlyMap<unknown, Entry>;
  declare readonly byKey: ReadonlyMap<string, Entry>;
  declare readonly strict: boolean;
  declare readonly verbatim: boolean;
  declare readonly rejectsUnknown: boolean;
  declare readonly settings: Partial<Settings> | undefined;
  /** Every name that a hook may have. */
  declare readonly possibleHooks: ReadonlySet<string>;
  /** The hooks that are methods of the class. An instance may have more. */
  declare readonly hooks: Hooks;
  /** The hooks that the class lacks now, and may be given later. */
  declare readonly vacancies: Readonly<Dict>;
  /** How the whole body nests: as this form's object, or as the list of a form set. */
  declare readonly shape: Shape;
  /** How many fields have a default. */
  declare readonly defaults: number;
  /** What `compile` has written in place of `cleanFields`. */
  declare compiled?: CompiledFields | undefined;
  /** Kept by `membersOf`, once a response has needed them. */
  declare members?: readonly Member[];

  constructor(form: FormConstructor) {
    const { fields, meta, removed, body } = form.$definition;
    const keys = keysByName(Object.keys(fields), meta);
    const all = Object.entries(fields).map(([name, field]) => entryOf(name, field, keys.get(name) as string[]));
    this.form = form;
    this.verbatim = meta.verbatim === true;
    this.strict = meta.strict ?? this.verbatim;
    this.definition = form.$definition;
    this.entries = all.filter(({ field }) => !field.options.readOnly);
    this.allEntries = all;
    this.knownKeys = new Set(all.flatMap((entry) => entry.keys));
    this.envelope = meta.envelope;
    const names = [...this.entries.map((entry) => entry.name), ...removed];
    this.byName = new Map(this.entries.map((entry) => [entry.name, entry]));
    this.byKey = new Map(this.entries.flatMap((entry) => entry.keys.map((key) => [key, entry])));
    this.rejectsUnknown = meta.unknownKeys === 'reject';
    this.settings = meta.settings;
    this.possibleHooks = new Set([
      'clean',
      ...names.flatMap((name) => [hookName('clean', name), hookName('populate', name)]),
    ]);
    this.hooks = hooksOfClass(this);
    this.vacancies = vacanciesOf(this);
    this.shape = body?.$shape ?? { plan: () => this };
    this.defaults = this.entries.filter(({ recipe }) => recipe.default !== undefined).length;
  }
}

let blank: Plan | undefined;

/** The plan of no form, for a field that is used alone. */
export function blankPlan(): Plan {
  blank ??= new Plan(
    class {
      static readonly $definition = NO_FIELDS;
      declare readonly $run: Run;
    },
  );
  return blank;
}
