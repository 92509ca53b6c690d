import type { Writer } from '../../engine/writing/writer.ts';
import { describeOutlined } from './describe.ts';
import { leavesKeysOut, type Outline, someInside } from './outline.ts';
import { writeOutlined } from './write.ts';

export function outlineWriter(outline: Outline): Writer {
  const takesAny = (each: Outline): boolean => each.kind === 'any' || each.kind === 'changed' || each.kind === 'object';
  return {
    write: (value, writing) => writeOutlined(outline, value, writing),
    describe: ({ target }) => describeOutlined(outline, target),
    keys: leavesKeysOut(outline) ? 'declared' : someInside(outline, takesAny) ? 'all' : undefined,
  };
}
