import fc from 'fast-check';
import * as f from '../../src/index.ts';
import { StoredFileField } from '../../src/storage/index.ts';
import { assertRefused, bytes, codes, compress, json, msgpack, noise, post, streamOf } from '../support/forms.ts';
import { assert, errorOf, test, tick } from '../support/harness.ts';
import { concat, cut, LARGE, MULTIPART, multipart, multipartBytes } from './bodies.ts';
import { memoryBucket } from './buckets.ts';

const required = false;
const stored = (options) => new StoredFileField({ store: ({ store }) => store, maxLength: 1e6, ...options });

function formOf(file, meta?) {
  const Inner = f.Form.define({ f: file(), n: new f.CharField({ required }) });
  return f.Form.define(
    {
      t: new f.CharField({ required }),
      f: file(),
      'a.b': file(),
      plain: new f.FileField({ required }),
      fs: new f.FieldList({ field: file(), required }),
      o: new f.FormField({ form: Inner, required }),
      os: new f.FormFieldList({ form: () => Inner, required }),
      d: new f.DictionaryField({ valueField: file(), required }),
      u: new f.UnionField({
        discriminator: 'k',
        forms: { a: Inner, b: f.Form.define({ f: new f.FileField() }) },
        required,
      }),
    },
    meta,
  );
}

const digest = (content) => `${content.length} ${content.reduce((sum, byte) => (sum * 31 + byte) >>> 0, 0)}`;

/** Cleaned data, with each file as its facts and a digest. */
async function described(value, bucket, keys) {
  if (value instanceof File) return [value.name, value.type, digest(new Uint8Array(await value.arrayBuffer()))];
  if (value?.key) return keys.push(value.key) && [value.name, value.type, digest(await bucket.read(value.key))];
  if (typeof value !== 'object' || !value) return value;
  return Promise.all(Object.entries(value).map(async ([key, item]) => [key, await described(item, bucket, keys)]));
}

test('streaming: random bodies in random chunks give what the reader of whole bodies gives', async () => {
  const Streamed = formOf(() => stored({ required }));
  const eol = fc.constantFrom('\r\n', '\r\n', '\n');
  const tricky = fc.constantFrom(
    '\r',
    '\n',
    '\r\n',
    '\r\n--',
    '\r\n--bound',
    '\r\n--boundaryx',
    '\n--boundary\r\nx',
    '--boundary\r\n',
    `\r\n--boundary${' '.repeat(70_000)}x`,
  );
  const sizes = [1, 500, 49_140, 49_152, 49_153, 65_400, 65_536, 131_000];
  const binary = fc.array(
    fc.oneof(
      tricky,
      fc.tuple(fc.constantFrom(...sizes), fc.nat(60)).map(([size, more]) => LARGE.subarray(more, size + 2 * more)),
    ),
    { maxLength: 3 },
  );
  const file = fc.record({
    name: fc.constantFrom(
      'f',
      'a.b',
      'plain',
      'fs',
      'fs[]',
      'fs[3]',
      'o[f]',
      'o.f',
      'os[0][f]',
      'os[][f]',
      'd[x]',
      'd[ž]',
      'u[f]',
      'other',
      'f[0]',
    ),
    headers: fc.constantFrom(
      '; filename="a.ogg"\nContent-Type: Audio/OGG',
      '; filename="../ž%22.txt"',
      "; filename*=utf-8''%C3%9A",
      '\nContent-Type: a/b',
      '; filename=""',
    ),
    content: binary,
  });
  const text = fc.constantFrom(
    ...[
      ['t', 'ž'],
      ['u[k]', 'a'],
      ['u[k]', 'b'],
      ['o[n]', ''],
      ['_charset_', 'windows-1250'],
      ['f', 'data:a/b,c'],
      ['os[][n]', 'x'],
    ].map(([name, content]) => ({ name, headers: '', content: [content] })),
    { name: 'f', headers: '; filename=a\nContent-Transfer-Encoding: base64', content: ['aGk='] },
    {
      name: 'fs',
      headers: '\nContent-Type: multipart/mixed; boundary=c',
      content: ['--c\r\nContent-Disposition: attachment; filename=a\r\n\r\na\r\n--c--'],
    },
  );
  const body = fc.record({
    parts: fc.uniqueArray(fc.oneof(file, file, text), {
      maxLength: 5,
      selector: (part) => (/^fs(\[])?$/.test(part.name) ? part : part.name.replace('.f', '[f]')),
    }),
    eol,
    before: fc.constantFrom('', '', '\ufeff', 'preamble\r\n'),
    padding: fc.constantFrom('', '', ' \t'),
    end: fc.constantFrom('--', '--\r\n', '--\r\n', '--\r\nepilogue', '', '\r\n'),
    chunk: fc.constantFrom(777, 4096, 65_536, 65_537, 1e6),
  });
  const outcomes = { valid: 0, invalid: 0, streamed: 0 };
  for (const [index, { parts, eol: end, before, padding, end: last, chunk }] of fc
    .sample(body, { seed: 20_261_223, numRuns: 400 })
    .entries()) {
    const pieces = parts.flatMap(({ name, headers, content }) => [
      `--boundary${padding}${end}${`Content-Disposition: form-data; name="${name}"${headers}\n\n`.replaceAll('\n', end)}`,
      ...content,
      end,
    ]);
    const all = concat([before, ...pieces, `--boundary${last}`]);
    const type = 'multipart/form-data; boundary=boundary';
    const results = [];
    // A coding that changes nothing, but has the body read whole.
    for (const request of [
      post(streamOf(cut(all, chunk)), type),
      post(all, type, { 'Content-Encoding': 'identity, identity' }),
    ]) {
      const [bucket, keys] = [memoryBucket(), []];
      const put = (key, content, facts) => {
        if (facts.size === undefined) outcomes.streamed++;
        return bucket.store.put(key, content);
      };
      const form = await Streamed.createFromRequest(request, { extras: { store: { ...bucket.store, put } } });
      results.push(form.isValid() ? await described(form.cleanedData, bucket, keys) : form.problem);
      assert.sameMembers(await bucket.keys(), keys);
      outcomes[form.isValid() ? 'valid' : 'invalid']++;
    }
    assert.deepEqual(
      results[0],
      results[1],
      `${index}: ${JSON.stringify(parts.map(({ name, headers }) => name + headers))} ${JSON.stringify(results)}`,
    );
  }
  for (const count of Object.values(outcomes)) assert.isAbove(count, 80, JSON.stringify(outcomes));
});

/** A body that goes on for ever after its start, and counts what is read of it. */
function endless(start, type = MULTIPART) {
  const seen = { bytes: 0, isCancelled: false };
  const source = {
    start: (controller) => controller.enqueue(bytes(start)),
    pull(controller) {
      seen.bytes += 50_000;
      controller.enqueue(new Uint8Array(50_000));
    },
    cancel: () => Object.assign(seen, { isCancelled: true }),
  };
  return [post(new ReadableStream(source, { highWaterMark: 0 }), type), seen];
}

const head = (name, type = 'audio/ogg') =>
  `--b\r\nContent-Disposition: form-data; name="${name}"; filename=a\r\nContent-Type: ${type}\r\n\r\n`;

test('streaming: a file is refused as soon as it is wrong, in the program’s words, and at its place', async () => {
  const file = stored({ mime: 'audio/*', errorMessages: { max_length: 'Under {max}.' } });
  const F = f.Form.define(
    { title: new f.CharField(), myTakes: new f.FormFieldList({ form: f.Form.define({ file }) }) },
    { keyCase: 'snake' },
  );
  for (const [type, most, puts, error] of [
    ['text/html', 200_000, 0, { code: 'invalid_mime' }],
    ['audio/ogg', 1_200_000, 1, { message: 'Under 1000000.' }],
  ]) {
    const [request, seen] = endless(head('my_takes[0][file]', type));
    const [{ store, keys }, calls] = [memoryBucket(), []];
    const form = await F.createFromRequest(request, {
      extras: { store: { ...store, put: (...args) => calls.push(1) && store.put(...args) } },
    });
    assert.lengthOf(form.errors, 1);
    assert.include(form.problem.errors[0], { ...error, pointer: '#/my_takes/0/file' });
    assert.deepEqual([seen.bytes < most, calls.length, await keys(), form.toResponse().status], [true, puts, [], 422]);
  }
});

test('streaming: a slow store slows the client down', async () => {
  for (const [F, start, type] of [
    [f.Form.define({ f: stored() }), head('f')],
    [f.fieldForm(stored()), 'a', 'audio/ogg'],
  ]) {
    const [request, seen] = endless(start, type);
    const put = async (_, content) => {
      await content.getReader().read();
      await tick(50);
      throw new Error('Enough.');
    };
    await errorOf(() => F.createFromRequest(request, { extras: { store: { put, delete: async () => {} } } }));
    assert.isBelow(seen.bytes, 400_000);
  }
});

test('streaming: files count against their own limits, and all else against maxBodyBytes', async () => {
  const F = formOf(() => stored({ required }), { envelope: 'in', settings: { maxBodyBytes: 20_000 } });
  const { store, keys } = memoryBucket();
  const read = (request) => F.createFromRequest(request, { extras: { store } });
  for (const name of ['other', 'in[plain]', 'in[u][f]'])
    assertRefused(
      await read(
        multipart([
          ['in[f]', LARGE],
          [name, LARGE],
        ]),
      ),
      413,
      'body_too_large',
    );
  assertRefused(await read(json({ in: { f: `data:a/b,${'a'.repeat(20_000)}` } })), 413, 'body_too_large');
  assertRefused(await read(multipart(Array(101).fill(['in[fs]', noise(1)]))), 413, 'too_many_values');
  assert.deepEqual(codes(await read(json({ in: { fs: Array(101).fill('data:a/b,c') } }))), ['too_many_values@fs.100']);
  assert.isEmpty(await keys());
  const entries = [
    ['in[f]', LARGE],
    ['in[fs]', noise(30_000)],
    ['in[u][k]', 'a'],
    ['in[u][f]', LARGE],
  ];
  assert.deepEqual([codes(await read(multipart(entries))), (await keys()).length], [[], 3]);
});

test('StoredFileField: takes JSON, MessagePack, a compressed body and a FormData too, and text only as a Data URI', async () => {
  const F = f.Form.define({ f: stored() });
  const extras = { store: memoryBucket().store };
  const zipped = await compress(multipartBytes([['f', noise(3)]]), 'gzip');
  for (const request of [
    json({ f: 'data:a/b;base64,AQID' }),
    msgpack({ f: noise(3) }),
    post(zipped, MULTIPART, { 'Content-Encoding': 'gzip' }),
  ])
    assert.equal((await F.createFromRequest(request, { extras })).cleanedData.f.size, 3);
  const entries = new FormData();
  entries.append('f', new File([noise(36)], 'a'));
  assert.equal((await new F(entries, { extras }).validate()).cleanedData.f.size, 36);
  for (const [value, code] of [
    ['AQID', 'invalid_uri'],
    [{ key: 'a', name: 'a', type: 'a/b', size: 1 }, 'invalid'],
    [7, 'invalid'],
  ])
    assert.deepEqual(codes(await F.createFromRequest(json({ f: value }), { extras })), [`${code}@f`]);
});

test('StoredFileField: a store that does not read all of a file, and a wrong definition, are the program’s errors', async () => {
  const store = { put: async () => {}, delete: async () => {} };
  const error = await errorOf(() =>
    f.Form.define({ f: stored() }).createFromRequest(multipart([['f', LARGE]]), { extras: { store } }),
  );
  assert.match(error.message, /before it has read the whole file/);
  for (const options of [{ maxLength: undefined }, { store }, { field: new f.CharField() }, { url: '/' }])
    assert.throws(() => stored(options), f.FormDefinitionError);
});

test('stored files: a form that a function makes anew at each level is read', async () => {
  stored();
  const make = () => f.Form.define({ kids: new f.FormFieldList({ form: () => make(), required }) });
  assert.deepEqual(codes(await make().createFromRequest(json({ kids: [{ kids: [] }] }))), []);
});

test('stored files: no other field and no override gets a token in place of a file', async () => {
  const extras = { store: memoryBucket().store };
  const branch = (src) => f.Form.define({ src }, { keyCase: 'snake' });
  const forms = { kept: branch(stored()), raw: branch(new f.FileField()) };
  const F = f.Form.define({ d: new f.UnionField({ discriminator: 'mediaKind', forms }) }, { keyCase: 'snake' });
  const parts = [
    ['d[mediaKind]', 'kept'],
    ['d[src]', LARGE],
    ['d[media_kind]', 'raw'],
  ];
  assert.equal((await F.createFromRequest(multipart(parts), { extras })).cleanedData.d.src.size, LARGE.length);

  const sizes = [];
  class Measuring extends StoredFileField {
    toValue(file, context) {
      sizes.push(file.size);
      return super.toValue(file, context);
    }
  }
  const G = f.Form.define({ a: new Measuring({ store: ({ store }) => store, maxLength: 1e6 }) });
  assert.equal((await G.createFromRequest(multipart([['a', LARGE]]), { extras })).cleanedData.a.size, LARGE.length);
  assert.deepEqual(sizes, [LARGE.length]);
});

test('stored files: a ComboField refuses a StoredFileField after another field', () => {
  assert.throws(() => new f.ComboField({ fields: [new f.FileField(), stored()] }), /its option `field`/);
});

test('stored files: a list that is sent back asks for each URL once', async () => {
  let asked = 0;
  const url = (key) => `/${key}${++asked && ''}`;
  const F = f.Form.define({ all: new f.FieldList({ field: stored({ url }) }) });
  const all = Array.from({ length: 50 }, (_, index) => `k${index}`);
  const form = await F.createFromRequest(json({ all: all.map((key) => `/${key}`) }), { initial: { all } });
  assert.deepEqual([form.cleanedData.all.map(({ key }) => key), asked], [all, 50]);
});
