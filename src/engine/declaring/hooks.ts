import { ensure } from '../../errors/definition-error.ts';
import { type Dict, isEmptyDict, isObject } from '../../objects.ts';
import { pascalCase } from './keys.ts';
import type { Plan } from './plan.ts';

/** The names of a form's hooks. */
export type Hooks = ReadonlySet<string>;

export const LOOKS_LIKE_HOOK: RegExp = /^(clean$|(clean|populate)[^a-z])/;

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

/** The hooks that a class lacks, each with its present value: undefined, or the `clean` of `Form`. */
export function vacanciesOf({ form, entries, hooks }: Plan): Dict {
  const names = ['clean', ...entries.map((entry) => entry.hook)].filter((name) => !hooks.has(name));
  return Object.fromEntries(names.map((name) => [name, (form.prototype as Dict)[name]]));
}

/** Whether a name is a cleaning hook. It throws for a hook that matches no field, as the hook's rule would never run. */
export function isHook(plan: Plan, name: string): boolean {
  if (!LOOKS_LIKE_HOOK.test(name)) return false;
  ensure(plan.possibleHooks.has(name), `${plan.form.name}.${name}() matches no field.`);
  return !name.startsWith('populate');
}

/** Catches `class F extends Form { title = new CharField() }`. In a form with declared fields, such a property is a helper. */
export function ensureNoStrayField({ definition, form }: Plan, holder: object): void {
  if (definition.body || !isEmptyDict(definition.fields)) return;
  for (const [name, value] of Object.entries(holder)) {
    const held = value?.constructor === Object ? Object.values(value) : [value];
    ensure(
      !held.some((item) => isObject(item) && item.constructor !== Object && Object.hasOwn(item, '$rules')),
      `${form.name} declares no field: the property "${name}" is not read. Write class ${form.name} extends Form.define({ … }).`,
    );
  }
}
