import { ensure } from '../errors/definition-error.ts';
import type { Outcome } from '../errors/failure.ts';
import type { Form } from '../form/form.ts';
import { type Dict, getOwn } from '../objects.ts';
import { cleanFields } from './clean-fields.ts';
import type { Definition } from './definition.ts';
import type { Field } from './field.ts';
import type { Quick } from './quick.ts';
import type { Run } from './run.ts';
import type { Settings } from './settings.ts';
import type { Shape } from './shape.ts';
import type { Step } from './steps.ts';

export interface Entry {
  readonly name: string;
  readonly field: Field;
  /** The payload key that the field is known by: its mapped key, or else its name. */
  readonly key: string;
  /** Every payload key that the field takes, in order of preference. */
  readonly keys: readonly string[];
  /** Whether `data[key]` is all that it takes to read the value. */
  readonly direct: boolean;
  readonly hook: string | undefined;
  readonly quick: Quick;
  readonly clean: Step;
}

export type CleanObject = (data: Dict, run: Run, partial: boolean) => Outcome;

/** The name of a field's hook: `has_award` and `hasAward` both give `cleanHasAward`. */
export function hookName(prefix: 'clean' | 'populate', field: string): string {
  return prefix + field.replace(/(?:^|[_\- ])+(.?)/g, (_, letter: string) => letter.toUpperCase());
}

/** The key under which the payload has this field, if it has it. */
export function sentKey(entry: Entry, data: unknown): string | undefined {
  return entry.keys.find((key) => readKey(data, key) !== undefined);
}

export function readEntry(entry: Entry, data: unknown): unknown {
  return readKey(data, sentKey(entry, data) ?? entry.key);
}

function readKey(data: unknown, key: string): unknown {
  return key in Object.prototype ? getOwn(data, key) : (data as Dict | undefined)?.[key];
}

/** All that can be worked out about a form class before any data arrives. */
export class Plan implements Shape {
  declare readonly form: typeof Form;
  declare readonly definition: Definition;
  readonly entries: Entry[] = [];
  readonly byName: Map<unknown, Entry> = new Map();
  readonly byKey: Map<string, Entry> = new Map();
  declare readonly strict: boolean;
  declare readonly rejectsUnknown: boolean;
  declare readonly settings: Partial<Settings> | undefined;
  declare readonly hasClean: boolean;
  /** Whether cleaning needs an instance of the form. */
  declare readonly hooked: boolean;
  /** What the whole body is: this form, or the list field of a form set. */
  declare readonly body: Shape;
  /** Cleans the fields of one object. `compile` replaces it. */
  cleanObject: CleanObject = (data, run, partial) => cleanFields(this, data, run, partial, {}, 0, undefined);

  /** `hooks` has the names of the class's methods that look like hooks. */
  constructor(form: typeof Form, hooks: Set<string>) {
    const { fields, meta, removed, body, check } = form.$definition;
    const mapping = Object.entries(meta.mapping ?? {});
    for (const [name, field] of Object.entries(fields)) {
      const keys = mapping.filter(([, target]) => target === name).map(([key]) => key);
      if (!mapping.some(([key]) => key === name)) keys.push(name);
      const [key] = keys;
      ensure(key !== undefined, `The mapping leaves no key for the field "${name}".`);
      const hook = hooks.has(hookName('clean', name)) ? hookName('clean', name) : undefined;
      const direct = keys.length === 1 && !(key in Object.prototype);
      const entry = { name, field, key, keys, direct, hook, quick: field.$quick(), clean: field.$steps.member };
      this.entries.push(entry);
      this.byName.set(name, entry);
      for (const key of keys) this.byKey.set(key, entry);
    }
    const known = [...Object.keys(fields), ...removed].flatMap((name) => [
      hookName('clean', name),
      hookName('populate', name),
    ]);
    for (const hook of hooks) {
      ensure(hook === 'clean' || known.includes(hook), `${form.name}.${hook}() matches no field.`);
    }
    this.form = form;
    this.definition = form.$definition;
    this.strict = meta.strict === true;
    this.rejectsUnknown = meta.unknownKeys === 'reject';
    this.settings = meta.settings;
    this.hasClean = hooks.has('clean');
    this.hooked = this.hasClean || !!check || this.entries.some((entry) => entry.hook);
    this.body = body ?? this;
  }

  $plan(): Plan {
    return this;
  }
}
