// Turns flat keys into the data that JSON would have given. Only the declared fields can say what is a list.

import * as messages from '../../errors/messages.ts';
import { type Dict, setOwn, shorten } from '../../objects.ts';
import type { Budget } from '../budget.ts';
import type { Nesting } from '../nesting.ts';
import { Refusal } from '../refusal.ts';
import { type KeyNode, nodeOf, type Sent } from './key-tree.ts';
import { isBlank, readLeaf } from './leaf.ts';

const UNDECLARED: Nesting = {};

/** `key` is the node's own, for an error, and `depth` is how far down it stands. */
export function unflatten(node: KeyNode, nesting: Nesting, budget: Budget, key = '', depth = 0): unknown {
  const { values = [], children, appended } = node;
  if (children && !isList(children, nesting, depth)) {
    if (node.values || appended) throw new Refusal(400, messages.keyConflict, { key: shorten(key) });
    return toObject(children, nesting, budget, depth);
  }
  if (nesting.kind === 'list' || children || appended) return toList(node, nesting, budget, key, depth);
  if (values.length === 1) return readLeaf(values[0] as Sent, nesting, budget, depth);
  const items = values.map((value) => readLeaf(value, nesting, budget, depth)).filter((item) => item !== undefined);
  // A hidden input and then a checkbox of the same name: the last one counts.
  const truths = items.filter((item) => item !== '');
  if (truths.length > 0 && truths.every((item) => typeof item === 'boolean')) return truths.at(-1);
  return items.length > 1 ? items : items[0];
}

/** A declared list takes any indexes. Where nothing is declared, only the keys 0 to n − 1 make one. */
function isList(children: Map<string, KeyNode>, { kind }: Nesting, depth: number): boolean {
  if (kind === 'list') return [...children.keys()].every((name) => /^\d+$/.test(name));
  if (depth === 0 || kind === 'object') return false;
  return [...children.keys()].every((_, index) => children.has(String(index)));
}

function toObject(children: Map<string, KeyNode>, nesting: Nesting, budget: Budget, depth: number): Dict {
  const members = nesting.members?.((key) => {
    const [tag] = children.get(key)?.values ?? [];
    return tag && readLeaf(tag, UNDECLARED, budget, depth);
  });
  // Nothing reads the value of an undeclared key, so nothing in it can fail the request.
  const isDeclared = members !== undefined || nesting.tagKeys !== undefined;
  const object = {};
  for (const [key, child] of children) {
    const inner = isDeclared
      ? (members?.get(key) ?? (nesting.tagKeys?.().includes(key) ? UNDECLARED : undefined))
      : (nesting.item?.(key) ?? nesting);
    const value = inner ? unflatten(child, inner, budget, key, depth + 1) : null;
    const isSkipped = inner?.skipsBlank && (inner.parts || !Array.isArray(value)) && isBlank(value);
    if (value !== undefined && !isSkipped) setOwn(object, key, value);
  }
  return object;
}

function toList(node: KeyNode, list: Nesting, budget: Budget, key: string, depth: number): unknown {
  const { values = [], children, appended = [] } = node;
  if (values.length > 0 && children && list.kind !== 'list')
    throw new Refusal(400, messages.keyConflict, { key: shorten(key) });
  if (values.length === 1 && !children && appended.length === 0) {
    const whole = readLeaf(values[0] as Sent, list, budget, depth);
    if (Array.isArray(whole) || (whole ?? '') === '') return whole;
  }
  // A JSON list beside other values of its key is refused: it would be cut at the separator, or be taken for a single item.
  const itemKind = list.item?.(0)?.kind;
  const mustBeAlone = itemKind === 'object' ? children !== undefined : list.separator && !itemKind;
  if (mustBeAlone && values.some((value) => Array.isArray(readLeaf(value, list, budget, depth))))
    throw new Refusal(400, messages.listConflict, { key: shorten(key) });
  const direct = list.separator ? values.flatMap((value) => split(value, list.separator as string, budget)) : values;
  const nodes = [...direct.map((value) => nodeOf([value])), ...inOrder(children, list.parts), ...appended];
  const items = nodes.map((each, index) => unflatten(each, list.item?.(index) ?? UNDECLARED, budget, key, depth + 1));
  if (list.parts) return items;
  const kept = items.filter((item) => item !== undefined && !(list.dropsBlanks && item === ''));
  // A list of nothing but blanks is blank, and one of nothing but absent files is absent.
  return kept.length > 0 || items.length === 0 ? kept : items[0];
}

/** The items in one text, without the spaces around them. Each counts as a key would. */
function split(sent: Sent, separator: string, budget: Budget): Sent[] {
  const text = sent instanceof Blob ? sent : readLeaf(sent, UNDECLARED, budget, 0);
  if (typeof text !== 'string') return [sent];
  const items = text.split(separator, Math.min(budget.mostKeys + 1, 2 ** 31));
  budget.spendKeys(items.length - 1, 0);
  return items.map((item) => item.trim());
}

/** The parts of a MultiValueField keep their places; gaps in any other list are closed. */
function inOrder(children: Map<string, KeyNode> | undefined, parts = 0): KeyNode[] {
  const nodes: KeyNode[] = [];
  for (const [index, node] of [...(children ?? [])].sort(([a], [b]) => Number(a) - Number(b))) {
    while (nodes.length < Math.min(Number(index), parts)) nodes.push(nodeOf(['']));
    nodes.push(node);
  }
  return nodes;
}
