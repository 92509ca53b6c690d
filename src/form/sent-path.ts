import { sentKey, withoutEnvelope } from '../engine/cleaning/payload.ts';
import type { Run } from '../engine/cleaning/run.ts';
import type { Entry, Plan } from '../engine/declaring/plan.ts';
import type { Shape } from '../engine/declaring/shape.ts';
import { BODY, type Path } from '../errors/failure.ts';
import { getOwn, isDict } from '../objects.ts';

/** An error's path in the client's own keys: before `mapping`, inside any envelope, and without `'$body'`. */
export function sentPath(run: Run, path: Path): Path {
  const sent: Path = [];
  let shape: Shape | undefined = run.plan.shape;
  let data = run.data;
  for (const [index, name] of run.visit.refusal ? [] : path.entries()) {
    const plan: Plan | undefined = shape?.plan?.((key) => getOwn(data, key));
    // A union's tag, and an unknown key after `$body`, stand beside the envelope.
    const isBeside = name === shape?.tagName || (name === BODY && index < path.length - 1);
    if (plan?.envelope !== undefined && isDict(data) && !isBeside) {
      sent.push(plan.envelope);
      data = withoutEnvelope(plan, data);
    }
    // `$body` marks the form as a whole, except in a dictionary, where it is a key like any other.
    if (name === BODY && !(shape?.kind === 'object' && shape.item)) {
      return plan?.envelope === undefined ? sent : [...sent, ...path.slice(index + 1)];
    }
    const entry: Entry | undefined = plan?.byName.get(name);
    const keys: readonly string[] | undefined = name === shape?.tagName && !entry ? shape.tagKeys?.() : entry?.keys;
    const key: string | number = keys ? (sentKey({ keys }, data) ?? (keys[0] as string)) : name;
    shape = (entry ? entry.field : shape?.item?.(name))?.$shape;
    data = getOwn(data, key);
    sent.push(key);
  }
  return sent;
}
