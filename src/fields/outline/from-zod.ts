// Zod's schemas tell their structure in a definition, which its guide for library authors describes.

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

// biome-ignore lint/suspicious/noExplicitAny: each type of schema has other members, and zod is no dependency
type Definition = Record<string, any>;

export interface ZodSchema {
  readonly _zod?: { readonly def: Definition; readonly values?: ReadonlySet<unknown> };
  readonly _def?: Definition;
  readonly description?: string;
}

const outlines = new WeakMap<ZodSchema, Outline>();

export function fromZod(schema: ZodSchema): Outline {
  return remember(outlines, schema, () => {
    const definition = schema._zod ? { ...schema._zod.def } : asVersionFour(schema._def as Definition);
    return described(fromDefinition(definition, schema), schema.description);
  });
}

function fromDefinition(def: Definition, schema: ZodSchema): Outline {
  switch (def.type) {
    case 'string':
    case 'template_literal':
    case 'date':
    case 'bigint':
      return scalar('string');
    case 'number':
      return scalar([def, ...(def.checks ?? [])].some(isIntegerCheck) ? 'integer' : 'number');
    case 'boolean':
    case 'success':
      return scalar('boolean');
    case 'null':
      return oneOf(null);
    case 'undefined':
    case 'void':
      return oneOf(undefined);
    case 'never':
      return oneOf();
    case 'enum':
    case 'literal':
      return oneOf(...(schema._zod?.values ?? def.values));
    case 'object': {
      const rest = def.catchall && fromZod(def.catchall);
      const isClosed = rest?.kind === 'values' && rest.values.length === 0;
      return object(def.shape, fromZod, {
        rest: isClosed ? def.looseRest : rest,
        isStrict: isClosed && def.unknownKeys !== 'strip',
      });
    }
    case 'record':
    case 'map':
      return record(fromZod(def.keyType), fromZod(def.valueType));
    case 'array':
      return list(fromZod(def.element));
    case 'set':
      return list(fromZod(def.valueType));
    case 'tuple':
      return list(def.rest ? fromZod(def.rest) : undefined, def.items.map(fromZod));
    case 'union':
      return union(...def.options.map(fromZod));
    case 'intersection':
      return { kind: 'intersection', parts: [fromZod(def.left), fromZod(def.right)] };
    // A row may have been stored before its member had a default.
    case 'default':
    case 'prefault':
    case 'optional':
      return optional(fromZod(def.innerType));
    case 'nullable':
      return nullable(fromZod(def.innerType));
    case 'nonoptional':
      return without(fromZod(def.innerType), undefined);
    case 'transform':
      return changed(def.in ? fromZod(def.in) : ANY);
    case 'pipe':
      return piped(fromZod(def.in), fromZod(def.out));
    case 'lazy': {
      let inner: Outline | undefined;
      const get = (): Outline => {
        inner ??= fromZod(def.getter());
        return inner;
      };
      return { kind: 'lazy', get };
    }
    default:
      return def.innerType ? fromZod(def.innerType) : ANY;
  }
}

function isIntegerCheck(check: Definition): boolean {
  return /int/.test(check._zod?.def.format ?? check.format ?? check.kind ?? '');
}

/** Zod 3 has the same structure under other names. */
function asVersionFour(def: Definition): Definition {
  const type = String(def.typeName)
    .replace(/^Zod(Native|Discriminated)?/, '')
    .toLowerCase();
  switch (type) {
    case 'literal':
      return { type, values: [def.value] };
    case 'enum':
      return { type, values: Object.values(def.values) };
    case 'object':
      return { ...def, type, shape: def.shape(), looseRest: def.unknownKeys === 'passthrough' ? ANY : undefined };
    case 'array':
      return { type, element: def.type };
    case 'branded':
      return { type, innerType: def.type };
    case 'effects':
      return def.effect.type === 'transform' ? { type: 'transform', in: def.schema } : { innerType: def.schema };
    case 'pipeline':
      return { ...def, type: 'pipe' };
    default:
      return { ...def, type };
  }
}
