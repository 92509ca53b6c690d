// One value of a flat source, as the field that it is for needs it: text, JSON or a file.

import { isJsonType, parseMediaType } from '../../formats/media-type.ts';
import { isObject } from '../../objects.ts';
import type { Budget } from '../budget.ts';
import { parseJson } from '../json/parse.ts';
import type { Nesting, Part } from '../nesting.ts';
import { Refusal } from '../refusal.ts';
import { decodeDocument, decoderFor } from '../text.ts';
import type { Sent } from './key-tree.ts';

/** The lists and objects that flat data has had as JSON. What is inside them was not typed into a form. */
const embedded = new WeakSet<object>();

export function isEmbeddedJson(value: unknown): boolean {
  return isObject(value) && embedded.has(value);
}

function parseEmbedded(text: string, budget: Budget, depth: number): unknown {
  const data = parseJson(text, budget, depth);
  if (isObject(data)) embedded.add(data);
  return data;
}

/** Undefined means that the value is absent. */
export function readLeaf(sent: Sent, nesting: Nesting, budget: Budget, depth: number): unknown {
  if (typeof sent === 'string') return parseLeafText(sent, nesting, budget, depth);
  if (sent instanceof Refusal) throw sent;
  // A JSON part is a file where a file is wanted, as the field or as its items.
  const { kind, fromPart } = nesting.item?.(0) ?? nesting;
  const wantsFile = kind === 'file';
  if (sent instanceof Blob) {
    if (!wantsFile && isJson(sent.type, (sent as File).name, nesting)) throw new UnreadJson();
    return sent;
  }
  const { content, type, charset, filename } = sent;
  if (wantsFile) {
    const file = fromPart?.(sent);
    if (file !== null) return file;
  } else if (isJson(type, filename, nesting)) {
    return parseEmbedded(decodeDocument(content, charset), budget, depth);
  } else if (filename !== undefined) return toFile(sent);
  return parseLeafText(decoderFor(charset)(content), nesting, budget, depth);
}

/** Thrown for a `Blob` whose JSON is wanted, which cannot be read at once. */
export class UnreadJson {}

function isJson(type: string, filename: string | undefined, { kind }: Nesting): boolean {
  return type !== '' && isJsonType(parseMediaType(type).essence) && (!!kind || !filename || filename === 'blob');
}

function parseLeafText(text: string, { kind, fromText }: Nesting, budget: Budget, depth: number): unknown {
  if (kind && kind !== 'file' && (kind === 'list' ? /^\s*\[/ : /^\s*[[{]/).test(text)) {
    try {
      return parseEmbedded(text, budget, depth);
    } catch (error) {
      // Text such as "[draft] Ebb" is not JSON, but it is a fine item of a list.
      if (kind === 'object' || (error as Refusal).status !== 400) throw error;
    }
  }
  return fromText ? fromText(text) : text;
}

export function toFile({ content, filename = '', type }: Part): File {
  return new File([content], filename, { type });
}

/** Whether a form has sent nothing but white space under a key, once or several times. */
export function isBlank(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 && value.every(isBlankText) : isBlankText(value);
}

function isBlankText(value: unknown): boolean {
  return typeof value === 'string' && value.trim() === '';
}
