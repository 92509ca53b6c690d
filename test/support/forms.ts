import { encode } from '@msgpack/msgpack';
import { Form } from '../../src/index.ts';
import { assert } from './harness.ts';

export const URL_BASE = 'http://localhost/';

export function post(body, contentType?, headers = {}) {
  return new Request(URL_BASE, {
    method: 'POST',
    body,
    headers: contentType ? { 'Content-Type': contentType, ...headers } : headers,
    duplex: 'half',
  });
}

export const json = (data, headers?) => post(JSON.stringify(data), 'application/json', headers);
export const jsonText = (text, headers?) => post(text, 'application/json', headers);
export const msgpack = (data) =>
  post(encode(data, { useBigInt64: true, ignoreUndefined: true }), 'application/msgpack');
export const urlEncoded = (text) => post(text, 'application/x-www-form-urlencoded');

export function formData(entries) {
  const body = new FormData();
  for (const [key, value] of entries) body.append(key, value);
  return post(body);
}

/** Each error as `code@path`. */
export const codes = (form) => form.errors.map((error) => `${error.code}@${error.path.join('.')}`);

/** Data as the conformance cases write it. */
export const plain = (value) =>
  JSON.parse(
    JSON.stringify(value ?? null, function (key, item) {
      const raw = this[key];
      if (typeof raw === 'bigint') return `${raw}n`;
      return raw?.[Symbol.toStringTag] === 'Temporal.Duration' ? raw.total('seconds') : item;
    }),
  );

/** What a form of this one field makes of a value: `plain` data, or `!code` for each error. */
export function outcome(field, value, options?, meta?) {
  return outcomeOf(new (Form.define({ v: field }, meta))({ v: value }, options));
}

export function outcomeOf(form) {
  if (form.isValid()) return plain(form.cleanedData.v);
  return codes(form)
    .map((code) => `!${code.replace(/@v$/, '').replace('@v.', '@')}`)
    .join(' ');
}

/** Checks pairs of an input and its `outcome`. */
export function table(field, rows, options?, meta?) {
  for (const [input, expected] of rows) {
    assert.deepEqual(
      outcome(field, input, options, meta),
      expected,
      `for ${JSON.stringify(plain(input)).slice(0, 80)}`,
    );
  }
}

export function assertRefused(form, status, code, message?) {
  assert.deepEqual(codes(form), [`${code}@$body`]);
  assert.equal(form.toResponse().status, status);
  if (message) assert.match(form.errors[0].message, message);
}

/** Concatenates text (as UTF-8) and lists of bytes. */
export const bytes = (...parts) =>
  Uint8Array.from(parts.flatMap((part) => [...(typeof part === 'string' ? new TextEncoder().encode(part) : part)]));

export async function compress(data, format) {
  return new Uint8Array(
    await new Response(new Blob([data]).stream().pipeThrough(new CompressionStream(format))).arrayBuffer(),
  );
}

/** A stream that gives these very chunks, and empties the list. */
export const streamOf = (chunks) =>
  new ReadableStream({
    pull: (controller) => (chunks.length ? controller.enqueue(chunks.shift()) : controller.close()),
  });

/** A stream that gives text or bytes in two chunks. */
export function inChunks(content) {
  const all = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  return streamOf([all.slice(0, all.length >> 1), all.slice(all.length >> 1)]);
}

export const toBase64 = (content) => btoa(Array.from(content, (byte) => String.fromCharCode(byte)).join(''));

/** Bytes that are the same in every run, and repeat nothing soon. */
export const noise = (size) =>
  Uint8Array.from({ length: size }, (_, at) => Math.imul(at ^ (at >> 7), 2_654_435_761) >>> 24);

export function sameBytes(first, second) {
  const [a, b] = [new Uint8Array(first), new Uint8Array(second)];
  return a.length === b.length && a.every((byte, at) => byte === b[at]);
}
