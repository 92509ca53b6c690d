import { remember } from '../../objects.ts';

/** The structure of a value that no field declares, as far as a response needs it: types and keys, without rules. */
export type Outline =
  | { readonly kind: 'any' }
  /** A value whose JSON has this type. That of a date or a bigint is text. */
  | { readonly kind: 'scalar'; readonly type: 'string' | 'number' | 'integer' | 'boolean' }
  /** One of these, among which `undefined` lets a member be absent. */
  | { readonly kind: 'values'; readonly values: readonly unknown[] }
  | ObjectOutline
  | ListOutline
  /** A value that fits one of the parts, or all of them. */
  | { readonly kind: 'union' | 'intersection'; readonly parts: readonly Outline[] }
  /** What the program's code has made of a value that had the outline `before`. */
  | { readonly kind: 'changed'; readonly before: Outline }
  | { readonly kind: 'described'; readonly description: string; readonly inner: Outline }
  /** It may lead back to itself. */
  | { readonly kind: 'lazy'; readonly get: (value?: unknown) => Outline; readonly variesByValue?: boolean };

export interface ObjectOutline {
  readonly kind: 'object';
  /** A function, because a member may be the object itself. */
  readonly members: () => ReadonlyMap<string, Outline>;
  /** The outline of any other key's value. Without one, other keys are left out. */
  readonly rest?: Outline | undefined;
  /** Narrows the keys that `rest` is for. */
  readonly isRestKey?: ((key: string) => boolean) | undefined;
  /** Whether the schema refuses other keys, so that a union would take an object with one for another of its parts. */
  readonly isStrict?: boolean | undefined;
}

export interface ListOutline {
  readonly kind: 'list';
  /** The first items, whose places have a meaning. */
  readonly places: readonly Outline[];
  readonly rest: Outline | undefined;
}

export const ANY: Outline = { kind: 'any' };

export function scalar(type: 'string' | 'number' | 'integer' | 'boolean'): Outline {
  return { kind: 'scalar', type };
}

export function oneOf(...values: unknown[]): Outline {
  return { kind: 'values', values };
}

export function union(...parts: Outline[]): Outline {
  return { kind: 'union', parts };
}

export function optional(inner: Outline): Outline {
  return union(inner, oneOf(undefined));
}

export function nullable(inner: Outline): Outline {
  return union(inner, oneOf(null));
}

/** Takes back an `optional` or a `nullable`. */
export function without(outline: Outline, value: null | undefined): Outline {
  if (outline.kind === 'values') return oneOf(...outline.values.filter((each) => each !== value));
  if (outline.kind === 'described') return { ...outline, inner: without(outline.inner, value) };
  return outline.kind === 'union' ? union(...outline.parts.map((part) => without(part, value))) : outline;
}

export function list(rest: Outline | undefined, places: readonly Outline[] = []): Outline {
  return { kind: 'list', places, rest };
}

/** An object with a member for each of `schemas`, which `read` turns into its outline on first use. */
export function object<Schema>(
  schemas: Readonly<Record<string, Schema>>,
  read: (schema: Schema, key: string) => Outline,
  more?: Omit<ObjectOutline, 'kind' | 'members'>,
): Outline {
  let members: Map<string, Outline> | undefined;
  const readAll = (): Map<string, Outline> => {
    members ??= new Map(Object.entries(schemas).map(([key, schema]) => [key, read(schema, key)]));
    return members;
  };
  return { kind: 'object', members: readAll, ...more };
}

/** An object with any keys, or with those that `key` lists. */
export function record(key: Outline, value: Outline): Outline {
  const keys = valuesOf(key);
  if (!keys) return object({}, () => value, { rest: value });
  return object(Object.fromEntries(keys.map((each) => [each, value])), optional);
}

function valuesOf(outline: Outline): readonly unknown[] | undefined {
  if (outline.kind === 'described') return valuesOf(outline.inner);
  if (outline.kind !== 'union') return outline.kind === 'values' ? outline.values : undefined;
  const values = outline.parts.map(valuesOf);
  return values.includes(undefined) ? undefined : values.flat();
}

export function changed(before: Outline): Outline {
  return { kind: 'changed', before };
}

/** Two schemas in a row. One that takes any value passes on what the first has given. */
export function piped(first: Outline, second: Outline): Outline {
  return second.kind === 'any' || (second.kind === 'changed' && second.before.kind === 'any') ? changed(first) : second;
}

export function described(inner: Outline, description: unknown): Outline {
  return typeof description === 'string' && inner !== ANY ? { kind: 'described', description, inner } : inner;
}

export function undescribed(outline: Outline): Outline {
  return outline.kind === 'described' ? undescribed(outline.inner) : outline;
}

/** The outlines directly inside one that is not lazy. */
function childrenOf(outline: Outline): readonly (Outline | undefined)[] {
  if (outline.kind === 'object') return [...outline.members().values(), outline.rest];
  if (outline.kind === 'list') return [...outline.places, outline.rest];
  if (outline.kind === 'changed') return [outline.before];
  if (outline.kind === 'described') return [outline.inner];
  return 'parts' in outline ? outline.parts : [];
}

/** Whether an outline, or one inside it, passes a test. It does not look into a lazy one. */
export function someInside(outline: Outline, test: (each: Outline) => boolean): boolean {
  const reached = new Set([outline]);
  for (const each of reached) {
    if (test(each)) return true;
    for (const child of childrenOf(each)) if (child) reached.add(child);
  }
  return false;
}

const leavingOut = new WeakMap<Outline, boolean>();

/** Whether keys may be left out somewhere inside. */
export function leavesKeysOut(outline: Outline): boolean {
  const does = (each: Outline): boolean =>
    each.kind === 'lazy' || (each.kind === 'object' && (!each.rest || !!each.isRestKey));
  return remember(leavingOut, outline, () => someInside(outline, does));
}

/** Whether a member may be absent. */
export function mayBeAbsent(outline: Outline): boolean {
  if (outline.kind === 'values') return outline.values.includes(undefined);
  if (outline.kind === 'union') return outline.parts.some(mayBeAbsent);
  if (outline.kind === 'intersection') return outline.parts.every(mayBeAbsent);
  if (outline.kind === 'described') return mayBeAbsent(outline.inner);
  return outline.kind === 'any' || outline.kind === 'changed' || outline.kind === 'lazy';
}
