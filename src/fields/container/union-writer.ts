// How a response has a union, and the schemas of its branches.

import { nameOf, type SchemaWriter } from '../../engine/json-schema.ts';
import { pascalCase } from '../../engine/keys.ts';
import type { Writer } from '../../engine/writing/writer.ts';
import { at, notA, Unwritable } from '../../formats/json-value.ts';
import { type Dict, isObject } from '../../objects.ts';
import type { JsonSchema } from '../../validators/checks.ts';
import type { NestedForm } from './nested-form.ts';

/** The forms of a union, by the text of their tags. */
export type Branches = ReadonlyMap<string, NestedForm>;

export function branchFor(branches: Branches, tag: unknown): NestedForm | undefined {
  return typeof tag === 'string' || typeof tag === 'number' ? branches.get(String(tag)) : undefined;
}

function hidesTag({ plan }: NestedForm, key: string): boolean {
  return (plan.byName.get(key) ?? plan.byKey.get(key))?.field.options.writeOnly === true;
}

export function unionWriter(key: string, branches: Branches): Writer {
  return {
    write(value, writing) {
      if (!isObject(value)) throw notA('an object', value);
      const tag = (value as Dict)[key];
      const form = branchFor(branches, tag);
      if (!form) throw at(key, notA(`one of ${[...branches.keys()].join(', ')}`, tag));
      const written = form.write(value, writing);
      if (hidesTag(form, key)) return written;
      const tagged = { [key]: tag, ...written };
      if (branchFor(branches, tagged[key]) !== form)
        throw at(key, new Unwritable('is written as another tag than it has'));
      return tagged;
    },
    describe: (context) => describeUnion(key, branches, context),
    keys: 'declared',
  };
}

export function describeUnion(key: string, branches: Branches, context: SchemaWriter): JsonSchema {
  const isTagged = (form: NestedForm): boolean => context.side !== 'response' || !hidesTag(form, key);
  const schemas = [...branches].map(([tag, form]) =>
    isTagged(form) ? describeBranch(key, tag, form, context) : form.describe(context),
  );
  return context.union(schemas, key, [...branches.values()].every(isTagged) ? [...branches.keys()] : undefined);
}

function describeBranch(key: string, tag: string, form: NestedForm, context: SchemaWriter): JsonSchema {
  const { plan } = form;
  if (requiresTag(key, tag, form, context)) return form.describe(context);
  const tagged = {
    [key]: String(Number(tag)) === tag ? { enum: [Number(tag), tag] } : { type: 'string', enum: [tag] },
  };
  const build = (): JsonSchema => {
    // The schema of a form that rejects unknown keys would refuse the tag, so nothing can be added to it from outside.
    const schema =
      plan.rejectsUnknown && context.side !== 'response' ? context.inPlace(plan, false) : form.describe(context);
    if (schema.$ref) return { allOf: [schema, { type: 'object', properties: tagged, required: [key] }] };
    const required = [...new Set([key, ...((schema.required ?? []) as string[])])];
    const properties = { ...(schema.properties as Dict), ...tagged };
    return { ...schema, properties, required, examples: undefined, example: undefined };
  };
  const name = `${nameOf(plan) || 'Form'}As${pascalCase(tag).replace(/\W/g, '')}`;
  return context.define({ id: form, name, build });
}

/** Whether the form's own schema says all that its branch has to. */
function requiresTag(key: string, tag: string, { plan }: NestedForm, context: SchemaWriter): boolean {
  const member = plan.members.find((each) => each.key === key && each.name === key);
  if (!member?.needed || plan.envelope !== undefined || !nameOf(plan)) return false;
  const { default: fallback, readOnly, disabled } = member.field.options;
  if (fallback !== undefined || readOnly || disabled || member.nullable) return false;
  return JSON.stringify(context.describe(member.field).enum) === JSON.stringify([tag]);
}
