// A 5 MB file as BASE64 in JSON, from the request to a File, on the runtime that runs this file.
import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { randomBytes } from 'node:crypto';
import { FileField, Form } from 'fetch-api-forms';
import { compare, printTable } from './measure.ts';

const Upload = Form.define({ file: new FileField({ maxLength: 10_000_000 }) });
const content = randomBytes(5_000_000);
const body = new TextEncoder().encode(JSON.stringify({ file: content.toString('base64') }));
const headers = { 'Content-Type': 'application/json', 'Content-Length': String(body.length) };

/** The body arrives in pieces of 64 KiB, as it does from a socket. */
function request(): Request {
  let at = 0;
  const pull = (controller: ReadableStreamDefaultController): void => {
    if (at < body.length) controller.enqueue(body.subarray(at, at + 65_536));
    else controller.close();
    at += 65_536;
  };
  return new Request('http://localhost/', {
    method: 'POST',
    headers,
    body: new ReadableStream({ pull }),
    duplex: 'half',
  } as RequestInit);
}

const decode =
  (Uint8Array as { fromBase64?: (text: string) => Uint8Array<ArrayBuffer> }).fromBase64 ??
  ((text: string) => Buffer.from(text, 'base64'));

const tasks = {
  form: async (): Promise<File> => (await Upload.createFromRequest(request())).cleanedData.file,
  bare: async (): Promise<File> => new File([decode((await request().json()).file)], 'file'),
};
for (const task of Object.values(tasks)) assert.ok(content.equals(new Uint8Array(await (await task()).arrayBuffer())));
const { form, bare } = (await compare(tasks, 21, 60)) as Record<keyof typeof tasks, number>;
printTable([
  ['FileField, ms', 'request.json() and the decoder, ms', 'Ratio'],
  [form.toFixed(1), bare.toFixed(1), (form / bare).toFixed(2)],
]);
