// Four ways to get an upload into a bucket, which is a stub that only counts.
import { parseMultipartRequest } from '@remix-run/multipart-parser';
import { CharField, Form, fieldForm } from 'fetch-api-forms';
import { r2Store, StoredFileField } from 'fetch-api-forms/storage';

function stubBucket() {
  const bucket = {
    size: 0,
    async put(_key: string, content: Uint8Array | Blob | ReadableStream): Promise<void> {
      if (content instanceof Uint8Array) bucket.size += content.length;
      else await drain(content instanceof Blob ? content.stream() : content, (length) => (bucket.size += length));
    },
    delete: async (): Promise<void> => {},
    createMultipartUpload: async () => ({
      uploadPart: async (partNumber: number, content: Uint8Array) => {
        bucket.size += content.length;
        return { partNumber, etag: '' };
      },
      complete: async (): Promise<void> => {},
      abort: async (): Promise<void> => {},
    }),
  };
  return bucket;
}

const STEP = 262_144;

/** On workerd it makes no garbage, as R2 would make none. */
async function drain(stream: ReadableStream, count: (length: number) => void): Promise<void> {
  if (!('FixedLengthStream' in globalThis)) {
    const reader = stream.getReader();
    for (let read = await reader.read(); !read.done; read = await reader.read()) count(read.value.length);
    return;
  }
  const reader = stream.getReader({ mode: 'byob' }) as unknown as {
    readAtLeast(least: number, into: Uint8Array): Promise<{ value?: Uint8Array }>;
  };
  for (let buffer = new Uint8Array(STEP); ; ) {
    const { value = new Uint8Array() } = await reader.readAtLeast(STEP, buffer);
    count(value.length);
    if (value.length < STEP) return;
    buffer = new Uint8Array(value.buffer as ArrayBuffer);
  }
}

type Bucket = ReturnType<typeof stubBucket>;

const file = () => new StoredFileField({ store: ({ bucket }: { bucket: Bucket }) => r2Store(bucket), maxLength: 2e9 });
const Upload = Form.define({ title: new CharField(), file: file() });
const Raw = fieldForm(file());

const ROUTES: Record<string, (request: Request, bucket: Bucket) => Promise<unknown>> = {
  '/form': async (request, bucket) => (await Upload.createFromRequest(request, { extras: { bucket } })).cleanedData,
  '/raw': async (request, bucket) => (await Raw.createFromRequest(request, { extras: { bucket } })).cleanedData,
  '/drop': (request, bucket) => bucket.put('key', request.body as ReadableStream),
  '/formData': async (request, bucket) => bucket.put('key', (await request.formData()).get('file') as File),
  async '/remix'(request, bucket) {
    for await (const part of parseMultipartRequest(request, { maxFileSize: 2e9, maxTotalSize: 2e9 } as never))
      if (part.isFile) for (const chunk of part.content) await bucket.put('key', chunk);
  },
};

export default {
  async fetch(request: Request): Promise<Response> {
    const bucket = stubBucket();
    await ROUTES[new URL(request.url).pathname]?.(request, bucket);
    return Response.json(bucket.size);
  },
};
