import * as messages from '../../errors/messages.ts';
import { isJsonType, parseMediaType } from '../../formats/media-type.ts';
import { type Dict, setOwn, shorten } from '../../objects.ts';
import type { Budget } from '../budget.ts';
import { parseJson } from '../json/parse.ts';
import type { Nesting } from '../nesting.ts';
import { Refusal } from '../refusal.ts';
import { decodeDocument, decoderFor } from '../text.ts';
import type { KeyNode, Part } from './key-tree.ts';

/** Turns flat keys into the data that JSON would have given. Only the declared fields can say what is a list. */
export function shapeData(root: KeyNode, body: Nesting, budget: Budget): unknown {
  function shapeLeaf(sent: string | Part, shape: Nesting | undefined, depth: number): unknown {
    const kind = shape?.kind;
    let text = sent as string;
    if (typeof sent !== 'string') {
      const { content, type, charset, filename } = sent;
      // A JSON part is a file where a file is wanted, as the field or as its items.
      const wantsFile = (shape?.item?.(0) ?? shape)?.kind === 'file';
      if (
        shape &&
        !wantsFile &&
        (kind || !filename || filename === 'blob') &&
        isJsonType(parseMediaType(type).essence)
      ) {
        return parseJson(decodeDocument(content, charset), budget, depth);
      }
      if (filename !== undefined || !shape || (wantsFile && type && !/^text\/plain/i.test(type))) {
        return new File([content], filename ?? '', { type });
      }
      text = decoderFor(charset)(content);
    }
    if (kind && kind !== 'file' && /^\s*[[{]/.test(text)) {
      try {
        if (kind !== 'list' || /^\s*\[/.test(text)) return parseJson(text, budget, depth);
      } catch (error) {
        // Text such as "[draft] Ebb" is not JSON, but it is a fine item of a list.
        if (kind === 'object' || (error as Refusal).status !== 400) throw error;
      }
    }
    return shape?.fromText ? shape.fromText(text) : text;
  }

  function shapeList(
    { values = [], children, appended = [] }: KeyNode,
    list: Nesting,
    key: string,
    depth: number,
  ): unknown {
    const indexed = [...(children ?? [])].sort(([a], [b]) => Number(a) - Number(b));
    const nodes = [...indexed.map(([, node]) => node), ...appended];
    if (values.length === 1 && nodes.length === 0) {
      const [only] = values as [string | Part];
      const whole = shapeLeaf(only, list, depth);
      if (Array.isArray(whole) || whole === '') return whole;
    }
    // The parts of a MultiValueField keep their places; gaps in any other list are closed.
    for (let index = 0; index < (list.parts ?? 0) && index < indexed.length; index++) {
      if (Number(indexed[index]?.[0]) > index) {
        indexed.splice(index, 0, ['', {}]);
        nodes.splice(index, 0, { values: [''] });
      }
    }
    return [...values.map((value) => ({ values: [value] })), ...nodes].map((node, index) =>
      shapeNode(node, list.item?.(index), key, depth + 1),
    );
  }

  function shapeObject(children: Map<string, KeyNode>, shape: Nesting | undefined, depth: number): Dict {
    const members = shape?.members?.((key) => {
      const [tag] = children.get(key)?.values ?? [];
      return tag && shapeLeaf(tag, {}, depth);
    });
    const object = {};
    for (const [key, child] of children) {
      const field = members ? members.get(key) : (shape?.item?.(key) ?? shape);
      // Nothing reads the value of an undeclared key, so nothing in it can fail the request.
      setOwn(object, key, members && !field && key !== shape?.tagKey ? null : shapeNode(child, field, key, depth + 1));
    }
    return object;
  }

  function shapeNode(node: KeyNode, shape: Nesting | undefined, key: string, depth: number): unknown {
    const { values, children, appended } = node;
    const named = children && (shape?.kind !== 'list' || [...children.keys()].some((name) => !/^\d+$/.test(name)));
    if (named) {
      if (values || appended) throw new Refusal(400, messages.keyConflict, { key: shorten(key) });
      return shapeObject(children, shape, depth);
    }
    if (shape?.kind === 'list' || appended) return shapeList(node, shape ?? {}, key, depth);
    const items = (values ?? []).map((value) => shapeLeaf(value, shape ?? {}, depth));
    // A hidden input and then a checkbox of the same name: the last one counts.
    return items.length === 1 || items.every((item) => typeof item === 'boolean') ? items.at(-1) : items;
  }

  return shapeNode(root, body, '', 0);
}
