// From any way of sending a file to its content, before a `File` is made of it.

import type { Run } from '../../engine/cleaning/run.ts';
import { ensure, ensureCounts } from '../../errors/definition-error.ts';
import { after, Failure, fail, type Outcome } from '../../errors/failure.ts';
import * as messages from '../../errors/messages.ts';
import { decodeBase64, decodedSize } from '../../formats/base64.ts';
import { type Bytes, release } from '../../formats/bytes.ts';
import { type DataUri, parseDataUri } from '../../formats/data-uri.ts';
import { percentDecode } from '../../formats/escapes.ts';
import { parseMediaType } from '../../formats/media-type.ts';
import { isEmptyDict, shorten } from '../../objects.ts';

/** A file's content, with what the client claims about it. */
export interface Upload {
  readonly content: Bytes | Blob;
  readonly type: string;
  readonly name: string | undefined;
}

export interface UploadRules {
  readonly maxLength: number | undefined;
  readonly allowEmptyFile: boolean;
  /** The accepted types in lower case, or undefined for any. */
  readonly mime: readonly string[] | undefined;
  /** Whether `mime` is held against the type that the client claims. An image's type comes from its bytes. */
  readonly checksClaim: boolean;
}

export const UNKNOWN_TYPE = 'application/octet-stream';

export function uploadRules(options: object, checksClaim: boolean): UploadRules {
  const given = options as { maxLength?: number; allowEmptyFile?: boolean; mime?: string | readonly string[] };
  ensureCounts(given, 'maxLength');
  const mime = given.mime === undefined ? undefined : [given.mime].flat().map((type) => type.toLowerCase());
  ensure(mime?.every((type) => /^[^/]+\/[^/]+$/.test(type)) ?? true, 'mime must list media types, such as "image/*".');
  return { maxLength: given.maxLength, allowEmptyFile: !!given.allowEmptyFile, mime, checksClaim };
}

/** Reads a value as a file, and has `accept` make the cleaned value of it. */
export function takeUpload<T>(
  value: unknown,
  rules: UploadRules,
  run: Run,
  accept: (upload: Upload) => Outcome<T>,
): Outcome<T> {
  const upload = typeof value === 'string' ? decodeFileText(value, rules, run.fromText) : readBinary(value, rules);
  if (upload instanceof Failure) return upload;
  const size = upload.content instanceof Blob ? upload.content.size : upload.content.length;
  if (size === 0 && !rules.allowEmptyFile) return fail(messages.emptyFile);
  return after<T, T>(checkSize(size, rules) ?? accept(upload), (outcome) => {
    // The file has its own copy of the bytes that were decoded from text.
    if (typeof value === 'string') release(upload.content as Bytes);
    return outcome;
  });
}

export function checkType(type: string, { mime }: UploadRules): Failure | undefined {
  if (!mime) return undefined;
  const { essence } = parseMediaType(type);
  const fitting = [essence, essence.replace(/\/.*/, '/*'), '*/*'];
  if (mime.some((allowed) => fitting.includes(allowed))) return undefined;
  return fail(messages.wrongMime, { received: shorten(essence, 100), allowed: mime.join(', ') });
}

function checkClaim(type: string, rules: UploadRules): Failure | undefined {
  return rules.checksClaim ? checkType(type, rules) : undefined;
}

function checkSize(length: number, { maxLength: max = length }: UploadRules): Failure | undefined {
  return length > max ? fail(messages.fileTooLarge, { max, length }) : undefined;
}

function readBinary(value: unknown, rules: UploadRules): Upload | Failure {
  const content = value instanceof ArrayBuffer ? new Uint8Array(value) : value;
  if (!(content instanceof Blob || content instanceof Uint8Array))
    return fail(isEmptyDict(content) ? messages.fileAsObject : messages.notFile);
  const { type: claimed, name } = content as Partial<File>;
  const type = claimed || UNKNOWN_TYPE;
  return checkClaim(type, rules) ?? { content: content as Upload['content'], type, name };
}

function decodeFileText(text: string, rules: UploadRules, fromForm: boolean): Upload | Failure {
  const uri = parseDataUri(text);
  if (!uri && (rules.mime || /^\s*data:/i.test(text))) return fail(messages.notDataUri);
  if (uri?.hasStrayMark) return fail(messages.misplacedMark);
  const type = uri?.type ?? UNKNOWN_TYPE;
  const refused = checkClaim(type, rules) ?? (fromForm ? checkFormText(text, uri) : undefined);
  if (refused) return refused;
  const content = uri && !uri.base64 ? percentDecode(uri.payload) : decode(uri?.payload ?? text, !!uri, rules);
  return content instanceof Failure ? content : { content, type, name: uri?.name };
}

/** Almost any word is valid BASE64, so text from an HTML form counts as a file only if it is padded or this long. */
const SHORTEST_UNPADDED = 64;

/** In an HTML form or a query, text may be a file's name, and a space may be a `+` that nobody has escaped. */
function checkFormText(text: string, uri: DataUri | undefined): Failure | undefined {
  if (uri) return uri.base64 && hasDoubtfulSpace(uri.payload) ? fail(messages.spacedBase64) : undefined;
  const digits = text.trimEnd();
  if (!digits.endsWith('=') && digits.length < SHORTEST_UNPADDED) return fail(messages.notFile);
  return text.includes(' ') ? fail(messages.spacedBase64) : undefined;
}

/** Whether a space may be an unescaped `+`. It is not if there is a real `+`, or if the padding fits only without spaces. */
function hasDoubtfulSpace(payload: string): boolean {
  if (!payload.includes(' ') || payload.includes('+')) return false;
  const lengthWithout = (skipped: RegExp): number => payload.replace(skipped, '').length;
  return !payload.trimEnd().endsWith('=') || lengthWithout(/\s/g) % 4 !== 0 || lengthWithout(/[\r\n]/g) % 4 === 0;
}

function decode(text: string, inUri: boolean, rules: UploadRules): Bytes | Failure {
  const isEscaped = (): boolean => inUri && text.includes('%');
  // Counting exactly takes a pass over the text, so it is done only where the length alone leaves doubt.
  const oversized = checkSize(text.length * 0.75, rules) && !isEscaped() && checkSize(decodedSize(text), rules);
  if (oversized) return oversized;
  const bytes = decodeBase64(text);
  if (bytes) return bytes;
  return isEscaped() ? decode(new TextDecoder().decode(percentDecode(text)), false, rules) : fail(messages.notBase64);
}

/** The last part of a path, without control characters. */
export function baseName(path: string | undefined, fallback: string): string {
  const name = path
    ?.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1)
    .replace(/\p{Cc}/gu, '')
    .trim();
  return name && name !== '.' && name !== '..' ? name : fallback;
}
