// One case of memory.ts. The body arrives in pieces of 64 KiB, as it does from a socket.
import { openSync, readSync, statSync } from 'node:fs';
import process from 'node:process';
import { CharField, FieldList, Form, FormFieldList, IntegerField } from 'fetch-api-forms';
import { peakMemory } from './measure.ts';

const Line = Form.define({ name: new CharField(), quantity: new IntegerField() });
const required = false;
const Upload = Form.define({
  lines: new FormFieldList({ form: Line, required }),
  tags: new FieldList({ field: new CharField(), required }),
});

const [path = '', headers = ''] = process.argv.slice(2);
const descriptor = openSync(path, 'r');
const body = new ReadableStream({
  pull(controller): void {
    const piece = new Uint8Array(65_536);
    const size = readSync(descriptor, piece);
    if (size > 0) controller.enqueue(piece.subarray(0, size));
    else controller.close();
  },
});
const send = (init: object): Promise<InstanceType<typeof Upload>> =>
  Upload.createFromRequest(
    new Request('http://localhost/', { method: 'POST', duplex: 'half', ...init } as RequestInit),
  );

// Small requests first, so that what the runtime loads once is not counted.
const small = JSON.stringify({ lines: [{ name: 'a', quantity: 1 }] });
for (let round = 0; round < 200; round++) {
  await send({ body: new Blob([small]).stream(), headers: { 'Content-Type': 'application/json' } });
}
const [before, start] = [peakMemory(), performance.now()];
const form = await send({ body, headers: { 'Content-Length': statSync(path).size, ...JSON.parse(headers) } });
console.log(
  JSON.stringify({
    ms: performance.now() - start,
    growth: peakMemory() - before,
    answer: form.errors[0]?.code ?? 'valid',
  }),
);
