import * as messages from '../../errors/messages.ts';
import type { Bytes } from '../../formats/bytes.ts';
import type { Budget } from '../budget.ts';
import { Refusal } from '../refusal.ts';

/** One part of a multipart body. The field that it is for decides whether it is text, JSON or a file. */
export interface Part {
  readonly content: Bytes;
  readonly type: string;
  readonly charset: string | undefined;
  readonly filename: string | undefined;
}

export interface KeyNode {
  /** What was sent under exactly this key. */
  values?: (string | Part)[];
  /** By name or index. An index is only a name here, so a huge one allocates nothing. */
  children?: Map<string, KeyNode>;
  /** The items of `key[][name]`. */
  appended?: KeyNode[];
}

/** Splits `songs[0][title]` or `artist.name`, at most `limit` times. A key in any other form is a plain name. */
export function splitKey(key: string, limit: number): string[] {
  const segment = /^([^.[]+)|\.([^.[]+)|\[([^\]]*)]/y;
  const segments: string[] = [];
  while (segment.lastIndex < key.length && segments.length <= limit) {
    const match = segment.exec(key);
    if (!match || (segments.length === 0 && !match[1])) return [key];
    segments.push(match[1] ?? match[2] ?? (match[3] as string));
  }
  return key ? segments : [key];
}

/** The flat keys of a query or an HTML form, arranged by their segments. */
export class KeyTree {
  readonly root: KeyNode = { children: new Map() };
  readonly #budget: Budget;
  readonly #isDeclared: (key: string) => unknown;
  readonly #max: number;
  #weight = 0;

  constructor(budget: Budget, isDeclared: (key: string) => unknown) {
    this.#budget = budget;
    this.#isDeclared = isDeclared;
    // A key takes several times the memory of a JSON value, which matters once there are very many.
    this.#max = Math.max(125_000, Math.floor(budget.limits.maxValues / 8));
    budget.spend(1, 1);
  }

  #spend(depth: number): void {
    this.#budget.spend(1, depth);
    if (++this.#weight > this.#max) throw new Refusal(413, messages.tooManyValues, { max: this.#max });
  }

  add(key: string, value: string | Part): void {
    const segments = this.#isDeclared(key) ? [key] : splitKey(key, this.#budget.limits.maxDepth);
    let node = this.root;
    for (const [index, segment] of segments.entries()) {
      const appends = segment === '' && index > 0;
      let child = appends ? node.appended?.at(-1) : node.children?.get(segment);
      // `songs[][title]` starts another item when the last one has its title.
      if (!child || (appends && isFilled(child, segments.slice(index + 1)))) {
        this.#spend(index + 1);
        child = {};
        if (!appends) node.children = (node.children ?? new Map()).set(segment, child);
        else if (node.appended) node.appended.push(child);
        else node.appended = [child];
      }
      node = child;
    }
    if (node.values) {
      this.#spend(0);
      node.values.push(value);
    } else node.values = [value];
  }
}

function isFilled(item: KeyNode, segments: string[]): unknown {
  return segments.reduce<KeyNode | undefined>((node, segment) => node?.children?.get(segment), item)?.values;
}
