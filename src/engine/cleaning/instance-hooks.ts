// A hook may also be a property of an instance, or be added to a class after its first use. None may be missed.

import type { Dict } from '../../objects.ts';
import { ensureNoStrayField, type Hooks, isHook, LOOKS_LIKE_HOOK } from '../declaring/hooks.ts';
import type { Plan } from '../declaring/plan.ts';
import type { Run } from './run.ts';

/** The hooks of one form: those of its class, and any that are properties of the instance. */
export function hooksOfInstance({ plan, form, root }: Run): Hooks {
  const names = Object.getOwnPropertyNames(form);
  const prototype: Dict = Object.getPrototypeOf(form);
  // The items of a list share a prototype, so it need not be searched again for each.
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
