const HOOK = /^(clean$|(clean|populate)[^a-z])/;

/** Given to a form as its data, to see which properties its class gives an instance. */
export const PROBE: object = {};

/** The names that look like hooks, in a form class and its ancestors below `base`. */
export function findHooks(form: new (data: unknown) => object, base: object): Set<string> {
  const names: string[] = [];
  let probe = false;
  for (let ancestor = form; ancestor !== base; ancestor = Object.getPrototypeOf(ancestor)) {
    names.push(...Object.getOwnPropertyNames(ancestor.prototype));
    // A hook written as an arrow function exists only on an instance. One is made only if the source hints at that.
    probe ||= /\b(clean|populate)(?![a-z])[\w$]*["']?\s*[=,]/.test(String(ancestor));
  }
  if (probe) {
    for (const [name, value] of Object.entries(new form(PROBE))) if (typeof value === 'function') names.push(name);
  }
  return new Set(names.filter((name) => HOOK.test(name)));
}
