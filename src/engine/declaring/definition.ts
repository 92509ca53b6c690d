import { ensure } from '../../errors/definition-error.ts';
import type { Outcome } from '../../errors/failure.ts';
import type { JsonSchema } from '../../validators/rules.ts';
import type { Run } from '../cleaning/run.ts';
import { ensureMember, type Field } from '../field.ts';
import type { Member } from '../writing/form-writer.ts';
import type { Meta } from './options.ts';
import type { Plan } from './plan.ts';
import { currentSettings, mergeSettings } from './settings.ts';

/** What `define` and `extend` have declared for a class. */
export interface Definition {
  readonly fields: Readonly<Record<string, Field>>;
  readonly meta: Meta;
  /** Fields that `extend` has dropped. Their inherited hooks are no mistake. */
  readonly removed: readonly string[];
  /** The field that cleans the whole body, for a form that has no fields. */
  readonly body?: Field;
  /** The column values that every row has which this form, or one inside it, may look up or write. */
  readonly scope?: ((extras: never) => object) | undefined;
  /** Says where a row has a field's value, and whether it may lack it, if that is not as the field has it. */
  readonly describeMember?: (member: Member, verbatim: boolean) => Member;
  /** Adds to the schema of what a client sends for a field, if more than the field has rules for it. */
  readonly narrowSchema?: (plan: Plan, name: string, schema: JsonSchema) => JsonSchema;
  /** A first step before the fields, for what a database knows of the data. */
  readonly prepare?: (run: Run) => Promise<void> | undefined;
  /** Sees the outcome of a `disabled` field before any hook does. If it must wait for that, it gives a promise of it. */
  readonly onDisabled?: (run: Run, name: string, outcome: Outcome) => Promise<unknown> | undefined;
  /** A last step after `clean()`, for checks against a database. */
  readonly check?: (run: Run) => Outcome<undefined>;
}

export const NO_FIELDS: Definition = { fields: {}, meta: {}, removed: [] };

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
  // A variant is another component, and its parent's examples need not fit it.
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
