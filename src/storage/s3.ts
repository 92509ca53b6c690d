import { ensure } from '../errors/definition-error.ts';
import { headersFor } from './headers.ts';
import { putInParts } from './put-in-parts.ts';
import type { FileStore } from './store.ts';

interface S3Options {
  /** The bucket's URL, such as `https://my-bucket.s3.eu-west-1.amazonaws.com`. A key is added to its path. */
  readonly url: string | URL;
  /** A `fetch` that signs each request. */
  readonly fetch: (url: string, init: RequestInit) => Promise<Response>;
}

/** A Worker has six connections at a time. */
const DELETIONS_AT_ONCE = 6;

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function element(xml: string, name: string): string | undefined {
  const text = new RegExp(`<${name}>([^<]*)</${name}>`).exec(xml)?.[1];
  return text?.replace(/&(\w+);/g, (whole, entity: string) => ENTITIES[entity] ?? whole);
}

const escapeXml = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/**
 * A store for any S3 bucket.
 *
 * @example
 * const aws = new AwsClient({ accessKeyId, secretAccessKey, service: 's3', region });
 * s3Store({ url: 'https://my-bucket.s3.eu-west-1.amazonaws.com', fetch: (url, init) => aws.fetch(url, init) })
 */
export function s3Store({ url, fetch: send }: S3Options): FileStore {
  ensure(url && typeof send === 'function', 's3Store needs the url of a bucket, and a fetch that signs.');
  const base = String(url).replace(/\/+$/, '');

  async function call(key: string, query: string, init: RequestInit): Promise<{ text: string; headers: Headers }> {
    const segments = key.split('/');
    // A URL would resolve these, and so name another object, or the bucket.
    ensure(key && !segments.includes('.') && !segments.includes('..'), `"${key}" cannot be a key in S3.`);
    const response = await send(`${base}/${segments.map(encodeURIComponent).join('/')}${query}`, init);
    const text = await response.text();
    // S3 may report a failure to complete with the status 200.
    const code = text.includes('<Error>') ? (element(text, 'Code') ?? 'Error') : undefined;
    const isGone = init.method === 'DELETE' && /^NoSuch(Key|Upload)$/.test(code ?? '');
    if ((response.ok && !code) || isGone) return { text, headers: response.headers };
    throw new Error(`S3 has answered ${init.method} ${key} with ${response.status} ${code ?? response.statusText}.`);
  }

  return {
    put(key, content, facts) {
      const { contentType, contentDisposition } = headersFor(facts);
      const headers = { 'Content-Type': contentType, 'Content-Disposition': contentDisposition };
      return putInParts(content, facts.size, {
        whole: (body) => call(key, '', { method: 'PUT', headers, body }),
        async begin() {
          const id = element((await call(key, '?uploads', { method: 'POST', headers })).text, 'UploadId');
          if (!id) throw new Error(`S3 has given no UploadId for ${key}.`);
          const upload = `uploadId=${encodeURIComponent(id)}`;
          let parts = '';
          return {
            async part(number, body) {
              const tag = (await call(key, `?partNumber=${number}&${upload}`, { method: 'PUT', body })).headers.get(
                'etag',
              );
              if (!tag) throw new Error(`S3 has given no ETag for a part of ${key}.`);
              parts += `<Part><PartNumber>${number}</PartNumber><ETag>${escapeXml(tag)}</ETag></Part>`;
            },
            complete: () =>
              call(key, `?${upload}`, {
                method: 'POST',
                headers: { 'Content-Type': 'application/xml' },
                body: `<CompleteMultipartUpload>${parts}</CompleteMultipartUpload>`,
              }),
            abort: () => call(key, `?${upload}`, { method: 'DELETE' }),
          };
        },
      });
    },
    async delete(keys) {
      const results: PromiseSettledResult<unknown>[] = [];
      for (let at = 0; at < keys.length; at += DELETIONS_AT_ONCE) {
        const some = keys.slice(at, at + DELETIONS_AT_ONCE);
        results.push(...(await Promise.allSettled(some.map((key) => call(key, '', { method: 'DELETE' })))));
      }
      for (const result of results) if (result.status === 'rejected') throw result.reason;
    },
  };
}
