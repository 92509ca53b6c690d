import { bytes, noise, post, streamOf } from '../support/forms.ts';

/** More than a part that is seen whole. */
export const LARGE = noise(200_000);

export const concat = (parts) => {
  const all = parts.map((part) => (typeof part === 'string' ? bytes(part) : part));
  const joined = new Uint8Array(all.reduce((sum, part) => sum + part.length, 0));
  all.reduce((at, part) => joined.set(part, at) ?? at + part.length, 0);
  return joined;
};

/** Each entry is a name and text, or a name, bytes and a media type. */
export function multipartBytes(entries) {
  const parts = entries.flatMap(([name, content, type = 'audio/ogg']) => {
    const file = typeof content === 'string' ? '' : `; filename="a.ogg"\r\nContent-Type: ${type}`;
    return [`--b\r\nContent-Disposition: form-data; name="${name}"${file}\r\n\r\n`, content, '\r\n'];
  });
  return concat([...parts, '--b--\r\n']);
}

export const MULTIPART = 'multipart/form-data; boundary=b';

export const cut = (all, size) =>
  Array.from({ length: Math.ceil(all.length / size) }, (_, n) => all.slice(n * size, (n + 1) * size));

export const multipart = (entries) => post(streamOf(cut(multipartBytes(entries), 30_000)), MULTIPART);

/** A request whose client leaves once so many bytes have been read. */
export function leavingAfter(all, length, type = MULTIPART) {
  const chunks = cut(all.subarray(0, length), 30_000);
  const pull = (controller) =>
    chunks.length ? controller.enqueue(chunks.shift()) : controller.error(new Error('Gone.'));
  return post(new ReadableStream({ pull }, { highWaterMark: 0 }), type);
}
