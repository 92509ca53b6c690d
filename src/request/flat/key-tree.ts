import type { Budget } from '../budget.ts';
import type { Nesting, Part } from '../nesting.ts';
import type { Refusal } from '../refusal.ts';

/** A value as it was sent. An unreadable one is kept as a `Refusal`, which is thrown only if a field wants the value. */
export type Sent = string | Part | Blob | Refusal;

export interface KeyNode {
  /** What was sent under exactly this key. */
  values: Sent[] | undefined;
  /** By name or index. An index is only a name here, so a huge one allocates nothing. */
  children: Map<string, KeyNode> | undefined;
  /** The items of `key[][name]`. */
  appended: KeyNode[] | undefined;
}

export function nodeOf(values?: Sent[]): KeyNode {
  return { values, children: undefined, appended: undefined };
}

/** A name at the start, after a dot or after a bracket, or anything between brackets. */
const SEGMENT = /(?:^|(?!^)\.|(?<=]))([^.[]+)|(?!^)\[([^\]]*)]/y;

/** Splits `songs[0][title]`, `songs[0]title` or `artist.name`, at most `limit` times. Any other key is a plain name. */
export function splitKey(key: string, limit: number): string[] {
  const segments: string[] = [];
  for (let at = 0; at < key.length && segments.length <= limit; at = SEGMENT.lastIndex) {
    SEGMENT.lastIndex = at;
    const match = SEGMENT.exec(key);
    // `counts[a[b]]` has a bracket too many.
    if (!match || (at > 0 && match[1]?.includes(']') && key[at] !== '.')) return [key];
    segments.push(match[1] ?? (match[2] as string));
  }
  return key ? segments : [key];
}

/** The flat keys of a query or an HTML form, arranged by their segments. */
export class KeyTree {
  readonly root: KeyNode = { values: undefined, children: new Map(), appended: undefined };
  readonly #budget: Budget;
  /** The keys that are not split, whatever they hold. */
  readonly #declared: ReadonlyMap<string, Nesting> | undefined;

  constructor(budget: Budget, declared: ReadonlyMap<string, Nesting> | undefined) {
    this.#budget = budget;
    this.#declared = declared;
    budget.spend(1, 1);
  }

  get declared(): [key: string, nesting: Nesting][] {
    return [...(this.#declared ?? [])];
  }

  /** Adds the items of a declared list, which no separator cuts again. */
  addItems(key: string, items: readonly string[]): void {
    this.#budget.spendKeys(items.length, 2);
    this.#child(this.root, key, 1).appended = items.map((item) => nodeOf([item]));
  }

  add(key: string, value: Sent): void {
    const segments = this.#declared?.has(key) ? [key] : splitKey(key, this.#budget.limits.maxDepth);
    let node = this.root;
    for (let index = 0; index < segments.length; index++) {
      const segment = segments[index] as string;
      node =
        segment === '' && index > 0 ? this.#lastItem(node, segments, index + 1) : this.#child(node, segment, index + 1);
    }
    if (node.values) {
      this.#budget.spendKeys(1, 0);
      node.values.push(value);
    } else node.values = [value];
  }

  #child(parent: KeyNode, name: string, depth: number): KeyNode {
    parent.children ??= new Map();
    let child = parent.children.get(name);
    if (!child) {
      this.#budget.spendKeys(1, depth);
      child = nodeOf();
      parent.children.set(name, child);
    }
    return child;
  }

  /** `songs[][title]` starts another item when the last one has its title. */
  #lastItem(list: KeyNode, segments: string[], depth: number): KeyNode {
    list.appended ??= [];
    const last = list.appended.at(-1);
    const isFilled = segments.slice(depth).reduce((node, segment) => node?.children?.get(segment), last)?.values;
    if (last && !isFilled) return last;
    this.#budget.spendKeys(1, depth);
    const item = nodeOf();
    list.appended.push(item);
    return item;
  }
}
