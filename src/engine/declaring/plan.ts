import { type Dict, getOwn } from '../../objects.ts';
import type { Run } from '../cleaning/run.ts';
import { weightOfPlaces } from '../cleaning/weight.ts';
import type { Field } from '../field.ts';
import { type Member, memberOf } from '../writing/form-writer.ts';
import type { Definition } from './definition.ts';
import { NO_FIELDS } from './definition.ts';
import { type Hooks, hookName, hooksOfClass, vacanciesOf } from './hooks.ts';
import { keysByName } from './keys.ts';
import type { FormOptions } from './options.ts';
import { type Recipe, recipeOf } from './recipe.ts';
import type { Settings } from './settings.ts';
import { fileShapeOf, type Shape } from './shape.ts';

export interface Entry {
  readonly name: string;
  readonly field: Field;
  /** The payload key that the field is known by: its mapped key, or else its name. */
  readonly key: string;
  /** Every payload key that the field takes, in order of preference. */
  readonly keys: readonly string[];
  /**
   * Whether the cleaning loop reads `data[key]` itself. Not so under a key that every function has: after `name` or
   * `length`, JavaScriptCore would read all other keys the slow way too.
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

/** Cleans the fields of one object into its run. It gives a promise only if some step of that does. */
export type CleanObject = (run: Run, data: Dict) => Promise<void> | undefined;

/** The key under which the payload has this field, if it has it. */
export function sentKey(entry: Pick<Entry, 'keys'>, data: unknown): string | undefined {
  return entry.keys.find((key) => readKey(data, key) !== undefined);
}

export function readEntry(entry: Entry, data: unknown): unknown {
  const value = readKey(data, sentKey(entry, data) ?? entry.key);
  return entry.files?.chosen ? entry.files.chosen(value) : value;
}

/** Whether `data[key]` is all that `readEntry` would do. */
export function hasOnePlace({ key, keys, files }: Entry): boolean {
  return keys.length === 1 && !(key in Object.prototype) && !files;
}

export function readKey(data: unknown, key: string): unknown {
  return key in Object.prototype ? getOwn(data, key) : (data as Dict | undefined)?.[key];
}

/** The object that has a form's fields: its data, or what stands in the envelope. */
export function contentOf({ envelope }: Plan, data: unknown): unknown {
  return envelope === undefined ? data : getOwn(data, envelope);
}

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
  /** The fields that a response has. */
  declare readonly members: readonly Member[];
  /** Those of `readOnly` fields too, which a client may send back even to a form that rejects unknown keys. */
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
  /** Where to look for hooks that the class is given later. */
  declare readonly vacancies: Readonly<Dict>;
  /** How the whole body nests: as this form's object, or as the list of a form set. */
  declare readonly shape: Shape;
  /** The memory that defaults may add to one object. */
  declare readonly weight: number;
  /** What `compile` has written in place of `cleanFields`. */
  cleanObject: CleanObject | undefined;

  constructor(form: FormConstructor) {
    const { fields, meta, removed, body, describeMember } = form.$definition;
    const keys = keysByName(Object.keys(fields), meta);
    const all = Object.entries(fields).map(([name, field]) => entryOf(name, field, keys.get(name) as string[]));
    this.form = form;
    this.verbatim = meta.verbatim === true;
    this.strict = meta.strict ?? this.verbatim;
    this.definition = form.$definition;
    this.entries = all.filter(({ field }) => !field.options.readOnly);
    const members = all
      .filter(({ field }) => !field.options.writeOnly)
      .map(({ name, key, field }) => memberOf(name, key, field, this.verbatim));
    this.members = describeMember ? members.map((member) => describeMember(member, this.verbatim)) : members;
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
    this.weight = weightOfPlaces(this.entries.filter(({ recipe }) => recipe.default !== undefined).length);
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
