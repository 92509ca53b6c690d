// How a response has a union, and the schemas of its branches.

import { pascalCase } from '../../engine/declaring/keys.ts';
import { nameOf, type SchemaWriter } from '../../engine/writing/json-schema.ts';
import { membersOf } from '../../engine/writing/members.ts';
import type { Writer } from '../../engine/writing/writer.ts';
import { at, notA, Unwritable } from '../../formats/json-value.ts';
import { type Dict, isObject } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import type { Branches } from './branches.ts';
import type { NestedForm } from './nested-form.ts';

function hidesTag({ plan }: NestedForm, key: string): boolean {
  return (plan.byName.get(key) ?? plan.byKey.get(key))?.field.options.writeOnly === true;
}

export function unionWriter(branches: Branches): Writer {
  const { name, forms } = branches;
  return {
    write(value, writing) {
      if (!isObject(value)) throw notA('an object', value);
      const tag = (value as Dict)[name];
      const form = branches.formFor(tag);
      if (!form) throw at(name, notA(`one of ${[...forms.keys()].join(', ')}`, tag));
      const written = form.write(value, writing);
      if (hidesTag(form, name)) return written;
      const key = branches.keysOf(form)[0] as string;
      const tagged = { [key]: tag, ...written };
      if (branches.formFor(tagged[key]) !== form)
        throw at(name, new Unwritable('is written as another tag than it has'));
      return tagged;
    },
    describe: (context) => describeUnion(branches, context),
    keys: 'declared',
  };
}

export function describeUnion(branches: Branches, context: SchemaWriter): JsonSchema {
  const { name, forms } = branches;
  const keyOf = (form: NestedForm): string | undefined => {
    if (context.side === 'cleaned') return name;
    return context.side === 'response' && hidesTag(form, name) ? undefined : branches.keysOf(form)[0];
  };
  const schemas = [...forms].map(([tag, form]) => {
    const key = keyOf(form);
    return key === undefined ? form.describe(context) : describeBranch(key, tag, form, context);
  });
  const [key, ...others] = new Set([...forms.values()].map(keyOf));
  return key === undefined || others.length > 0
    ? { anyOf: schemas }
    : { oneOf: schemas, ...context.discriminate?.(schemas, key, [...forms.keys()]) };
}

function describeBranch(key: string, tag: string, form: NestedForm, context: SchemaWriter): JsonSchema {
  const { plan } = form;
  if (requiresTag(key, tag, form, context)) return form.describe(context);
  const tagged = {
    [key]: String(Number(tag)) === tag ? { enum: [Number(tag), tag] } : { type: 'string', enum: [tag] },
  };
  const build = (): JsonSchema => {
    // If a form rejects unknown keys, `allOf` cannot add the tag to a reference. Its schema is then written in place.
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

/** Whether the form's own schema already requires exactly this tag, so that it can serve as the branch. */
function requiresTag(key: string, tag: string, { plan }: NestedForm, context: SchemaWriter): boolean {
  const member = membersOf(plan).find((each) => (context.side === 'cleaned' ? each.name : each.key) === key);
  if (!member?.needed || plan.envelope !== undefined || !nameOf(plan)) return false;
  const { default: fallback, readOnly, disabled } = member.field.options;
  if (fallback !== undefined || readOnly || disabled || member.nullable) return false;
  return JSON.stringify(context.describe(member.field).enum) === JSON.stringify([tag]);
}
