import { type Entry, sentKey } from '../engine/plan.ts';
import type { Run } from '../engine/run.ts';
import type { Shape } from '../engine/shape.ts';
import { BODY, type Path } from '../errors/failure.ts';
import { getOwn } from '../objects.ts';

/** An error's path in the client's own keys: before `mapping`, and without `'$body'`. */
export function sentPath(run: Run, path: Path): Path {
  const sent: Path = [];
  let shape: Shape | undefined = run.plan.shape;
  let data = run.data;
  for (const name of path) {
    // Only in a dictionary is that a key like any other.
    if (name === BODY && !(shape?.kind === 'object' && shape.item)) break;
    const entry: Entry | undefined = shape?.plan?.((key) => getOwn(data, key))?.byName.get(name);
    const key: string | number = entry ? (sentKey(entry, data) ?? entry.key) : name;
    shape = (entry ? entry.field : shape?.item?.(name))?.$shape;
    data = getOwn(data, key);
    sent.push(key);
  }
  return sent;
}
