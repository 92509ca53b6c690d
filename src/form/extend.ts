// Checks what `define` and `extend` are given, and makes the new class's definition.

import type { Definition } from '../engine/declaring/definition.ts';
import type { Meta } from '../engine/declaring/options.ts';
import { currentSettings, mergeSettings } from '../engine/declaring/settings.ts';
import { ensureMember } from '../engine/field.ts';
import { ensure } from '../errors/definition-error.ts';

export function extendDefinition(parent: Definition, changes: Record<string, unknown>, meta: Meta = {}): Definition {
  const fields = { ...parent.fields };
  const removed = [...parent.removed];
  for (const [name, field] of Object.entries(changes)) {
    ensure(name !== '__proto__' && name !== '$body', `A field cannot be named "${name}".`);
    if (field === null) {
      ensure(Object.hasOwn(fields, name), `There is no field "${name}" to remove.`, 'not_field');
      delete fields[name];
      removed.push(name);
    } else fields[name] = ensureMember(field, name);
  }
  for (const name of [...Object.values(meta.mapping ?? {}), ...Object.keys(meta.fieldStrategy ?? {})]) {
    ensure(Object.hasOwn(fields, name), `The meta names "${name}", which is no field.`);
  }
  ensure(/^(ignore|reject)$/.test(meta.unknownKeys ?? 'ignore'), 'unknownKeys must be "ignore" or "reject".');
  ensure(/^(snake|pascal)$/.test(meta.keyCase ?? 'snake'), 'keyCase must be "snake" or "pascal".');
  ensure(
    meta.envelope === undefined || (typeof meta.envelope === 'string' && meta.envelope !== ''),
    'envelope must be a key.',
  );
  // Merging checks the settings, so that a wrong one shows now and not in a request.
  mergeSettings(currentSettings(), meta.settings);
  // Of `docs`, only the description is inherited: the new form needs its own name, and the examples may not fit it.
  const inherited = { ...parent.meta, docs: { description: parent.meta.docs?.description } };
  return { ...parent, fields: Object.freeze(fields), removed, meta: mergeDeep(inherited, meta) as Meta };
}

/** Merges the dictionaries and maps in meta, such as `mapping` and `settings.parsers`, and replaces all else. */
function mergeDeep(base: unknown, changes: unknown, levels = 3): unknown {
  if (base instanceof Map && changes instanceof Map) return new Map([...base, ...changes]);
  if (levels === 0 || base?.constructor !== Object || changes?.constructor !== Object) {
    return changes === undefined ? base : changes;
  }
  const merged: Record<string, unknown> = { ...base };
  for (const [key, value] of Object.entries(changes)) merged[key] = mergeDeep(merged[key], value, levels - 1);
  return merged;
}
