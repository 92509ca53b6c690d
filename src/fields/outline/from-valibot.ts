// Valibot's schemas are plain objects, with their structure in their members.

import { remember } from '../../objects.ts';
import {
  ANY,
  changed,
  described,
  list,
  nullable,
  type Outline,
  object,
  oneOf,
  optional,
  piped,
  record,
  scalar,
  union,
  without,
} from './outline.ts';

// biome-ignore lint/suspicious/noExplicitAny: each type of schema or action has other members
export type ValibotItem = Record<string, any>;

/** The transformations after which a value has the outline that it had. */
const KEEPS_OUTLINE =
  /^(brand|flavor|readonly|guard|normalize|trim\w*|to_(lower|upper)_case|to_m(in|ax)_value|(filter|sort)_items)$/;

const outlines = new WeakMap<ValibotItem, Outline>();

export function fromValibot(schema: ValibotItem): Outline {
  return remember(outlines, schema, () => {
    // `v.partial` and its like copy a schema with its pipe, so the first item of that may be out of date.
    const [first = schema, ...items] = schema.pipe ?? [];
    return items.reduce(after, first.pipe ? fromValibot(first) : fromSchema(schema));
  });
}

function after(outline: Outline, item: ValibotItem): Outline {
  if (item.kind === 'schema') return piped(outline, fromValibot(item));
  if (item.kind === 'transformation') return KEEPS_OUTLINE.test(item.type) ? outline : changed(outline);
  if (/^(safe_)?integer$/.test(item.type) && outline.kind === 'scalar') return scalar('integer');
  return item.type === 'description' ? described(outline, item.description) : outline;
}

function fromSchema(schema: ValibotItem): Outline {
  const { type } = schema;
  const rest = schema.rest ? fromValibot(schema.rest) : type.startsWith('loose_') ? ANY : undefined;
  if (schema.entries) return object(schema.entries, fromValibot, { rest, isStrict: type === 'strict_object' });
  if (schema.items) return list(rest, schema.items.map(fromValibot));
  if (schema.wrapped) return wrapped(type, fromValibot(schema.wrapped));
  switch (type) {
    case 'string':
    case 'date':
    case 'bigint':
      return scalar('string');
    case 'number':
    case 'boolean':
      return scalar(type);
    case 'null':
      return oneOf(null);
    case 'undefined':
    case 'void':
      return oneOf(undefined);
    case 'never':
      return oneOf();
    case 'literal':
      return oneOf(schema.literal);
    case 'enum':
    case 'picklist':
      return oneOf(...schema.options);
    case 'record':
    case 'map':
      return record(fromValibot(schema.key), fromValibot(schema.value));
    case 'array':
    case 'set':
      return list(fromValibot(schema.item ?? schema.value));
    case 'union':
    case 'variant':
      return union(...schema.options.map(fromValibot));
    case 'intersect':
      return { kind: 'intersection', parts: schema.options.map(fromValibot) };
    case 'lazy':
      return { kind: 'lazy', get: (value) => fromLazy(schema.getter(value)), variesByValue: true };
    default:
      return ANY;
  }
}

/** The schema of an asynchronous getter cannot be waited for, so no value fits it. */
function fromLazy(schema: ValibotItem): Outline {
  return schema instanceof Promise ? union() : fromValibot(schema);
}

function wrapped(type: string, inner: Outline): Outline {
  const [takesNull, takesUndefined] = [/nullable|nullish/.test(type), /optional|undefinedable|nullish/.test(type)];
  if (type.startsWith('non_')) {
    const notNull = takesNull ? without(inner, null) : inner;
    return takesUndefined ? without(notNull, undefined) : notNull;
  }
  const orNull = takesNull ? nullable(inner) : inner;
  return takesUndefined ? optional(orNull) : orNull;
}
