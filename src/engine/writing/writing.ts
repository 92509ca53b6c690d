import { cycle } from '../../formats/json-value.ts';
import { currentSettings } from '../declaring/settings.ts';

/** The state of one `serialize` call, at one object of its value. */
export interface Writing {
  readonly extras: object;
  readonly timeZone: string;
  /** The object, and what declares its keys. Both are undefined outside the outermost one. */
  readonly value?: unknown;
  readonly declaration?: unknown;
  readonly outer: Writing | undefined;
}

/** Set only while the program's code runs, so that its `super.serialize(value)` needs no context. */
let current: Writing | undefined;

/** Runs the program's code. Any `serialize` that this code calls continues from `writing`. */
export function within<T>(writing: Writing, call: () => T): T {
  const outer = current;
  current = writing;
  try {
    return call();
  } finally {
    current = outer;
  }
}

export function currentWriting(): Writing {
  return current ?? startWriting(undefined);
}

/** Begins a `serialize` call. A nested call inherits the outer call's extras, unless it is given its own. */
export function startWriting(extras: object | undefined): Writing {
  return {
    extras: extras ?? current?.extras ?? {},
    timeZone: currentSettings().timeZone,
    outer: current,
  };
}

/** Steps into an object. It throws for a cycle: the same object, under the same declaration, further out. */
export function enter(outer: Writing, declaration: object, value: unknown, timeZone: string = outer.timeZone): Writing {
  for (let each: Writing | undefined = outer; each; each = each.outer) {
    if (each.value === value && each.declaration === declaration) throw cycle();
  }
  return { extras: outer.extras, timeZone, value, declaration, outer };
}
