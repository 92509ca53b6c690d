import { ensure } from '../../errors/definition-error.ts';
import type { Dict } from '../../objects.ts';
import { isEmptyDict } from '../../objects.ts';
import type { Run } from '../cleaning/run.ts';
import { Field } from '../field.ts';
import { pascalCase } from './keys.ts';
import type { Plan } from './plan.ts';

/** The names of a form's hooks. */
export type Hooks = ReadonlySet<string>;

const LOOKS_LIKE_HOOK = /^(clean$|(clean|populate)[^a-z])/;

/** The name of a field's hook: `has_award` and `hasAward` both give `cleanHasAward`. */
export function hookName(prefix: 'clean' | 'populate', field: string): string {
  return prefix + pascalCase(field || '_');
}

/** The hooks among the methods of a class. The last ancestor is `Form`, whose `clean` does nothing. */
export function hooksOfClass(plan: Plan): Hooks {
  const names: string[] = [];
  let prototype: object = plan.form.prototype;
  while (Object.getPrototypeOf(prototype) !== Object.prototype) {
    names.push(...Object.getOwnPropertyNames(prototype));
    prototype = Object.getPrototypeOf(prototype);
  }
  ensureNoStrayField(plan, plan.form);
  return new Set(names.filter((name) => isHook(plan, name)));
}

/** The hooks that a class lacks, each with what stands in its place: nothing, or the `clean` of `Form`. */
export function vacanciesOf({ form, entries, hooks }: Plan): Dict {
  const names = ['clean', ...entries.map((entry) => entry.hook)].filter((name) => !hooks.has(name));
  return Object.fromEntries(names.map((name) => [name, (form.prototype as Dict)[name]]));
}

/** The hooks of one form: those of its class, and any that are properties of the instance. */
export function hooksOfInstance({ plan, form, root }: Run): Hooks {
  const names = Object.getOwnPropertyNames(form);
  const prototype: Dict = Object.getPrototypeOf(form);
  // Once is enough for a whole list.
  if (prototype !== root.unchangedPrototype) addLateNames(names, plan, prototype);
  // Most forms have no property but their run.
  if (names.length > 1) return withOwnHooks(plan, form as object, names);
  root.unchangedPrototype = prototype;
  return plan.hooks;
}

/** Adds what a class has gained since its plan was made, as from a mixin or a test's spy. */
function addLateNames(names: string[], { vacancies }: Plan, prototype: Dict): void {
  for (const name in prototype) names.push(name);
  // That loop does not list what `defineProperty` has added.
  for (const name in vacancies) if (prototype[name] !== vacancies[name]) names.push(name);
}

function withOwnHooks(plan: Plan, form: object, names: string[]): Hooks {
  ensureNoStrayField(plan, form);
  const own = names.filter(
    (name) =>
      !plan.hooks.has(name) &&
      LOOKS_LIKE_HOOK.test(name) &&
      typeof (form as Dict)[name] === 'function' &&
      isHook(plan, name),
  );
  return own.length === 0 ? plan.hooks : new Set([...plan.hooks, ...own]);
}

/** A name that looks like a hook and matches no field is a mistake, which would leave a rule unchecked. */
function isHook(plan: Plan, name: string): boolean {
  if (!LOOKS_LIKE_HOOK.test(name)) return false;
  ensure(plan.possibleHooks.has(name), `${plan.form.name}.${name}() matches no field.`);
  return !name.startsWith('populate');
}

/** Beside declared fields, a field in a property is a helper. Without any, it was meant as a declaration. */
function ensureNoStrayField({ definition, form }: Plan, holder: object): void {
  if (definition.body || !isEmptyDict(definition.fields)) return;
  for (const [name, value] of Object.entries(holder)) {
    const held = value?.constructor === Object ? Object.values(value) : [value];
    ensure(
      !held.some((item) => item instanceof Field),
      `${form.name} declares no field: the property "${name}" is not read. Write class ${form.name} extends Form.define({ … }).`,
    );
  }
}
