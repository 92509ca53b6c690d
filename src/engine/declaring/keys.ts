// The keys that a form's fields have on the wire.
import { ensure } from '../../errors/definition-error.ts';
import type { Meta } from './options.ts';

/** `has_award` and `hasAward` both give `HasAward`. A name without letters, such as `_`, stays. */
export function pascalCase(name: string): string {
  return name.replace(/(?:^|[_\- ])+(.?)/gu, (_, letter: string) => letter.toUpperCase()) || name;
}

/** `releasedOn` gives `released_on`, `userID` gives `user_id`, and `HTMLBody` gives `html_body`. */
function snakeCase(name: string): string {
  return name.replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, '_').toLowerCase();
}

/** Every key that each field takes, in order of preference. The first is the one that a response has. */
export function keysByName(names: readonly string[], { mapping = {}, keyCase }: Meta): Map<string, string[]> {
  // `extend` may have removed a field that the mapping names.
  const nameByKey = new Map(Object.entries(mapping).filter(([, name]) => names.includes(name)));
  const mapped = new Set(nameByKey.values());
  for (const name of keyCase ? names.filter((each) => !mapped.has(each)) : []) {
    const key = keyCase === 'snake' ? snakeCase(name) : pascalCase(name);
    if (Object.hasOwn(mapping, key) && nameByKey.has(key)) continue;
    ensure(!nameByKey.has(key), `keyCase gives both "${nameByKey.get(key)}" and "${name}" the key "${key}".`);
    nameByKey.set(key, name);
  }
  const entries = names.map((name): [string, string[]] => {
    const keys = [...nameByKey].filter(([, target]) => target === name).map(([key]) => key);
    if (!nameByKey.has(name)) keys.push(name);
    ensure(keys.length > 0, `The mapping leaves no key for the field "${name}".`);
    return [name, keys];
  });
  return new Map(entries);
}
