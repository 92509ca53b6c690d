import { ensure } from '../errors/definition-error.ts';
import { hasFixedLength } from './chunks.ts';
import { headersFor } from './headers.ts';
import { putInParts } from './put-in-parts.ts';
import type { FileStore } from './store.ts';

interface PutOptions {
  httpMetadata: { contentType: string; contentDisposition: string };
}

interface UploadedPart {
  partNumber: number;
  etag: string;
}

/** As much of an R2 binding as the store uses. */
interface Bucket {
  // biome-ignore lint/suspicious/noExplicitAny: Cloudflare's types have a ReadableStream of their own
  put(key: string, content: any, options: PutOptions): Promise<unknown>;
  delete(keys: string[]): Promise<unknown>;
  createMultipartUpload(
    key: string,
    options: PutOptions,
  ): Promise<{
    uploadPart(number: number, content: Uint8Array): Promise<UploadedPart>;
    complete(parts: UploadedPart[]): Promise<unknown>;
    abort(): Promise<unknown>;
  }>;
}

const MOST_KEYS = 1000;

/**
 * A store for an R2 binding.
 *
 * @example
 * new StoredFileField({ store: ({ bucket }) => r2Store(bucket), maxLength: 100e6 })
 */
export function r2Store(bucket: Bucket): FileStore {
  ensure(typeof bucket?.put === 'function', 'r2Store needs an R2 binding. Is it missing from the extras?');
  return {
    async put(key, content, facts) {
      const options = { httpMetadata: headersFor(facts) };
      if (hasFixedLength(content)) return bucket.put(key, content, options);
      // R2 refuses a stream of unknown length.
      return putInParts(content, facts.size, {
        whole: (bytes) => bucket.put(key, bytes, options),
        async begin() {
          const upload = await bucket.createMultipartUpload(key, options);
          const parts: UploadedPart[] = [];
          return {
            part: async (number, bytes) => parts.push(await upload.uploadPart(number, bytes)),
            complete: () => upload.complete(parts),
            abort: () => upload.abort(),
          };
        },
      });
    },
    async delete(keys) {
      for (let at = 0; at < keys.length; at += MOST_KEYS) await bucket.delete(keys.slice(at, at + MOST_KEYS));
    },
  };
}
