import type { Nesting } from '../request/nesting.ts';
import type { Shape } from './shape.ts';

/** A shape as the parsers know it: without fields and plans. */
export function nestingOf(shape: Shape): Nesting {
  const members: Nesting['members'] = (read) => {
    const plan = shape.$plan?.(read);
    return plan && new Map([...plan.byKey].map(([key, { field }]) => [key, nestingOf(field)]));
  };
  const item: Nesting['item'] = (key) => {
    const field = shape.$item?.(key);
    return field && nestingOf(field);
  };
  return {
    kind: shape.$kind,
    parts: shape.$parts,
    tagKey: shape.$tagKey,
    members,
    item,
    fromText: shape.$fromText?.bind(shape),
  };
}
