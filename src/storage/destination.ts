// Finds the field for a part's name before the rest of the body is known, by the rules of `KeyTree` and `unflatten`.
// If a later part could change the answer, there is no destination, and the part is read whole instead of streamed.

import type { Plan } from '../engine/declaring/plan.ts';
import { nestingOf, type Shape } from '../engine/declaring/shape.ts';
import type { Field } from '../engine/field.ts';
import { type Failure, fail, type Path } from '../errors/failure.ts';
import * as messages from '../errors/messages.ts';
import { checkLength } from '../fields/container/list.ts';
import { splitKey } from '../request/flat/key-tree.ts';
import { Storing } from './storing.ts';

export interface Destination {
  readonly storing: Storing;
  /** The path at which an error about this file is reported. */
  readonly path: Path;
  /** The failure, with its full path, if this file is one too many for the field or its list. */
  readonly surplus: Failure | undefined;
}

/** Where the first segments of a key lead. */
interface Place {
  readonly walked: readonly string[];
  readonly path: Path;
  readonly shape: Shape;
  readonly field?: Field;
  /** The list that the field is the item of. */
  readonly list?: Field | undefined;
}

/** Limits the memory for texts that may be a union's tag. A file whose tag comes later is read whole. */
const MOST_TEXTS = 5000;

export class Destinations {
  readonly #shape: Shape;
  readonly #maxDepth: number;
  /** By their segments: the first text of each key, which may be a union's tag. */
  readonly #texts = new Map<string, string>();
  /** How many files each field or list has been sent. */
  readonly #counts = new Map<string, number>();

  constructor({ shape }: Plan, maxDepth: number) {
    this.#shape = shape;
    this.#maxDepth = maxDepth;
  }

  #split(key: string): string[] {
    return nestingOf(this.#shape)
      .members?.(() => undefined)
      ?.has(key)
      ? [key]
      : splitKey(key, this.#maxDepth);
  }

  noteText(key: string, read: () => string): void {
    if (this.#texts.size === MOST_TEXTS) return;
    const id = JSON.stringify(this.#split(key));
    if (!this.#texts.has(id)) this.#texts.set(id, read());
  }

  /** The destination of the next file that is sent under this key. */
  next(key: string): Destination | undefined {
    const segments = this.#split(key);
    let place: Place | undefined = { shape: this.#shape, path: [], walked: [] };
    while (place && place.walked.length < segments.length) place = this.#step(place, segments);
    // A key that is repeated adds to its list, as `key[]` does.
    if (place?.shape.kind === 'list') place = this.#step(place, [...segments, '']);
    const storing = place?.shape.storage;
    if (!place || !(storing instanceof Storing) || !storing.streams) return undefined;
    return { storing, path: place.path, surplus: this.#surplus(place) };
  }

  #step({ shape, field: outer, path, walked }: Place, segments: string[]): Place | undefined {
    // A tag cannot be trusted under `key[]`, whose items cannot be told apart yet.
    // Nor can it under any key but the preferred one, since a later part with that key would overrule it.
    const isSettled = (tag: string): boolean => !walked.includes('') && tag === shape.tagKeys?.()[0];
    const plan = shape.plan?.((tag) =>
      isSettled(tag) ? this.#texts.get(JSON.stringify([...walked, tag])) : undefined,
    );
    const at = walked.length + (plan?.envelope === undefined ? 0 : 1);
    const segment = segments[at];
    if (segment === undefined || (plan?.envelope !== undefined && segments[at - 1] !== plan.envelope)) return undefined;
    const isList = shape.kind === 'list';
    if (isList ? !(shape.parts ? /^\d+$/ : /^\d*$/).test(segment) : segment === '') return undefined;
    const entry = plan?.byKey.get(segment);
    const index = segment === '' ? this.#count('item', segments) - 1 : Number(segment);
    const field = plan ? entry?.field : shape.item?.(isList ? index : segment);
    if (!field || field.options.disabled) return undefined;
    return {
      shape: field.$shape,
      field,
      list: isList ? outer : undefined,
      path: [...path, entry?.name ?? (isList ? index : segment)],
      walked: segments.slice(0, at + 1),
    };
  }

  #surplus({ list, path, walked }: Place): Failure | undefined {
    const outer = walked.slice(0, -1);
    if (outer.includes('')) return undefined;
    if (walked.at(-1) !== '' && this.#count('field', walked) > 1) return fail(messages.notFile, undefined, [...path]);
    const { maxLength } = (list?.options ?? {}) as { maxLength?: number };
    const failure = checkLength({ maxLength }, this.#count('list', outer));
    for (const fault of failure?.faults ?? []) fault.path = path.slice(0, -1);
    return failure;
  }

  #count(kind: string, segments: readonly string[]): number {
    const id = JSON.stringify([kind, segments]);
    const count = (this.#counts.get(id) ?? 0) + 1;
    this.#counts.set(id, count);
    return count;
  }
}
