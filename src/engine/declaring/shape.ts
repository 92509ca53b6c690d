import { ensure } from '../../errors/definition-error.ts';
import { remember } from '../../objects.ts';
import type { Nesting } from '../../request/nesting.ts';
import type { Field } from '../field.ts';
import type { SeparatorOption } from './field-types.ts';
import type { Entry, Plan } from './plan.ts';

/** Where a field keeps its files. */
export interface Storage {
  /** The accepted media types, or undefined for any. */
  readonly types: readonly string[] | undefined;
  delete(keys: string[], extras: object): Promise<unknown>;
}

/** How a field nests. Code that walks data along the declared fields reads this, and need not know any field class. */
export interface Shape extends Omit<Nesting, 'members' | 'item'> {
  /** The form that cleans an object. `read` gives the object's value for a key, for a union to choose by. */
  readonly plan?: (read: (key: string) => unknown) => Plan | undefined;
  /** Whether a blank is a value of the field's type. */
  readonly isText?: boolean | undefined;
  /** For a file: gives a value, or a list, without the file inputs that nobody has touched. */
  readonly chosen?: ((value: unknown) => unknown) | undefined;
  /** For a file that is put into a store. */
  readonly storage?: Storage | undefined;
  /** Whether the program's code, such as a `compress`, may move the parts of the cleaned value to other places. */
  readonly isReshaped?: () => boolean;
  /** All the forms of a union. */
  readonly plans?: () => Plan[];
  /** The name of a union's tag. */
  readonly tagName?: string;
  /** The field of a list's item, or of a dictionary's value. */
  readonly item?: (key: string | number) => Field | undefined;
}

export const SCALAR: Shape = {};

/** The shape of the file, if a field takes one or a list of them. */
export function fileShapeOf(shape: Shape): Shape | undefined {
  const one = shape.kind === 'list' && !shape.parts ? shape.item?.(0)?.$shape : shape;
  return one?.kind === 'file' ? one : undefined;
}

const nestings = new WeakMap<Shape, Nesting>();
const members = new WeakMap<Plan, ReadonlyMap<string, Nesting>>();

/** A shape as the parsers know it: without fields and plans. */
export function nestingOf(shape: Shape): Nesting {
  return remember(nestings, shape, ({ plan, item, ...rest }) => ({
    ...rest,
    members: (read) => {
      const chosen = plan?.(read);
      return chosen && remember(members, chosen, membersOf);
    },
    item: (key) => {
      const field = item?.(key);
      return field && nestingOf(field.$shape);
    },
  }));
}

function membersOf(plan: Plan): ReadonlyMap<string, Nesting> {
  const { mapping = {} } = plan.definition.meta;
  const nestingAt = (key: string, { field, keys }: Entry): Nesting => ({
    ...nestingOf(field.$shape),
    isSpare: key !== keys[0] && !Object.hasOwn(mapping, key),
    skipsBlank: plan.verbatim && !field.$shape.isText,
  });
  const fields = new Map([...plan.byKey].map(([key, entry]) => [key, nestingAt(key, entry)]));
  return plan.envelope === undefined ? fields : new Map([[plan.envelope, { kind: 'object', members: () => fields }]]);
}

/** The shape of a list, with the field's `separator` option if it has one. */
export function listShape(options: object, more: Shape): Shape {
  const { separator } = options as SeparatorOption;
  ensure(
    separator === undefined || (typeof separator === 'string' && separator !== ''),
    'separator must be text, such as ",".',
  );
  return { kind: 'list', separator, ...more };
}
