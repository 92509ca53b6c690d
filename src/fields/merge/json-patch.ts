import type { Run } from '../../engine/cleaning/run.ts';
import { copyData, type Dict, getOwn, isDict, setOwn } from '../../objects.ts';

/** RFC 7396: an object is merged into the target, `null` removes a key, and any other value takes the target's place. */
function mergePatch(target: unknown, patch: unknown): unknown {
  if (!isDict(patch)) return patch;
  const merged = isDict(target) ? { ...target } : {};
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) delete merged[key];
    else setOwn(merged, key, mergePatch(getOwn(merged, key), value));
  }
  return merged;
}

/** What `$merge` does for a field whose value is plain JSON. */
export function mergeJson(patch: Dict, run: Run): unknown {
  return mergePatch(copyData(run.initial), patch);
}
