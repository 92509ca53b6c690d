// The JSON Schema of what `writeOutlined` gives.

import type { SchemaTarget } from '../../engine/writing/json-schema.ts';
import { toJsonValue } from '../../formats/json-value.ts';
import { isEmptyDict } from '../../objects.ts';
import type { JsonSchema } from '../../validators/keywords.ts';
import { mayBeAbsent, type Outline, undescribed } from './outline.ts';

/** A function can make a new schema each time, so that no outline is met twice on an endless way. */
const MOST_LAZY = 3;

/** `open` has the outlines around this one. One that nests itself is described as any value from there on. */
export function describeOutlined(outline: Outline, target: SchemaTarget, open: readonly Outline[] = []): JsonSchema {
  if (open.includes(outline)) return {};
  const describe = (inner: Outline): JsonSchema => describeOutlined(inner, target, [...open, outline]);
  switch (outline.kind) {
    case 'scalar':
      return { type: outline.type };
    case 'values':
      return describeValues(outline.values, target);
    case 'object': {
      const members = [...outline.members()];
      const required = members.filter(([, member]) => !mayBeAbsent(member)).map(([key]) => key);
      return {
        type: 'object',
        properties:
          members.length > 0 ? Object.fromEntries(members.map(([key, each]) => [key, describe(each)])) : undefined,
        required: required.length > 0 ? required : undefined,
        additionalProperties: outline.rest && !outline.isRestKey ? describe(outline.rest) : undefined,
      };
    }
    case 'list': {
      // An absent item is written as null.
      const item = (each: Outline): JsonSchema =>
        mayBeAbsent(each) ? anyOf([describe(each), describeValues([null], target)]) : describe(each);
      const [places, rest] = [outline.places.map(item), outline.rest && item(outline.rest)];
      if (places.length === 0) return { type: 'array', items: rest ?? {} };
      if (target === 'draft-2020-12') return { type: 'array', prefixItems: places, items: rest };
      return { type: 'array', items: anyOf(rest ? [...places, rest] : places) };
    }
    case 'union':
      return anyOf(outline.parts.filter((part) => !isNeverWritten(part)).map(describe));
    case 'intersection':
      return { allOf: outline.parts.map(describe) };
    case 'described':
      return { ...describe(outline.inner), description: outline.description };
    case 'lazy':
      return outline.variesByValue || open.filter(({ kind }) => kind === 'lazy').length >= MOST_LAZY
        ? {}
        : describe(outline.get());
    default:
      return {};
  }
}

function isNeverWritten(part: Outline): boolean {
  const outline = undescribed(part);
  return outline.kind === 'values' && outline.values.every((value) => value === undefined);
}

function describeValues(all: readonly unknown[], target: SchemaTarget): JsonSchema {
  const values = all.filter((value) => value !== undefined).map(toJsonValue);
  if (values.length === 0) return { not: {} };
  if (values.every((value) => value === null))
    return target === 'openapi-3.0' ? { type: 'string', nullable: true, enum: [null] } : { type: 'null' };
  const [type, ...others] = new Set(values.map((value) => typeof value));
  return { type: others.length > 0 ? undefined : type, enum: values };
}

function anyOf(schemas: readonly JsonSchema[]): JsonSchema {
  if (schemas.length === 0) return { not: {} };
  if (schemas.some(isEmptyDict)) return {};
  return schemas.length === 1 ? (schemas[0] as JsonSchema) : { anyOf: schemas };
}
