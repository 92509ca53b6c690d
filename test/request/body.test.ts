import { AnyField, CharField, FileField, Form } from '../../src/index.ts';
import {
  assertRefused,
  bytes,
  codes,
  compress,
  json,
  jsonText,
  msgpack,
  post,
  streamOf,
  URL_BASE,
  urlEncoded,
} from '../support/forms.ts';
import { assert, errorOf, test, tick } from '../support/harness.ts';

// With a file field, long strings are cut out of the body before it is parsed.
const F = Form.define({ v: new AnyField(), file: new FileField({ required: false }) });
const read = (request, settings?) => F.createFromRequest(request, { settings });
const valueIn = async (request, settings?) => (await read(request, settings)).cleanedData.v;
const TEXT = '{"v":"žluť 😀"}';
const utf16 = (text, big) =>
  text
    .split('')
    .flatMap((char) =>
      big ? [char.charCodeAt(0) >> 8, char.charCodeAt(0) & 255] : [char.charCodeAt(0) & 255, char.charCodeAt(0) >> 8],
    );

test('body: media types, in any letter case and with parameters', async () => {
  for (const type of [
    'application/json',
    'Application/JSON ; Charset="UTF-8"',
    'application/vnd.api+json;v=1',
    'application/json;',
  ]) {
    assert.equal(await valueIn(post(TEXT, type)), 'žluť 😀');
  }
  for (const type of ['application/msgpack', 'application/X-MsgPack', 'application/vnd.msgpack; charset=binary']) {
    assert.equal(await valueIn(post(bytes([0x81, 0xa1], 'v', [5]), type)), 5);
  }
  for (const type of [undefined, 'text/xml', 'constructor', 'application/jsonx']) {
    assertRefused(
      await read(post(bytes(TEXT), type)),
      415,
      'unsupported_media_type',
      /application\/json, application\/msgpack/,
    );
  }
});

test('body: an empty one is {}, and any other must be an object', async () => {
  for (const request of [new Request(URL_BASE), post('', 'text/xml'), jsonText('')])
    assert.deepEqual(codes(await read(request)), ['required@v']);
  for (const request of [
    json(null),
    json([]),
    json('x'),
    msgpack(null),
    msgpack(new Date()),
    jsonText('12345678901234567890'),
  ])
    assertRefused(await read(request), 422, 'not_dict');
});

test('body: JSON under the wrong header is told which one to set', async () => {
  for (const request of [post(TEXT), urlEncoded(` ${TEXT}`), urlEncoded(bytes([255, 254], utf16(TEXT)))]) {
    assertRefused(await read(request), 415, 'unsupported_media_type', /Content-Type: application\/json/);
  }
});

test('body: parsers can be added, replaced and removed', async () => {
  const parsers = {
    'Text/CSV': async (content, type) => ({ v: [content.length, type] }),
    'application/json': null,
    'a/throws': () => JSON.parse('x'),
    'a/deep': () => ({ v: [[[]]] }),
  };
  assert.deepEqual(await valueIn(post('a,b', 'text/csv; header=absent'), { parsers }), [3, 'text/csv; header=absent']);
  assertRefused(await read(post(TEXT, 'application/ld+json'), { parsers }), 415, 'unsupported_media_type', /text\/csv/);
  assertRefused(await read(post('x', 'a/throws'), { parsers }), 400, 'parse_error');
  assertRefused(await read(post('x', 'a/deep'), { parsers, maxDepth: 3 }), 413, 'too_deep');
  assertRefused(await read(post('x', 'a/deep'), { parsers, maxValues: 3 }), 413, 'too_many_values');
});

test('body: text as tools save it', async () => {
  const saved = [
    bytes([0xef, 0xbb, 0xbf], TEXT),
    bytes([255, 254], utf16(TEXT)),
    bytes([254, 255], utf16(TEXT, true)),
    bytes(utf16(TEXT)),
    bytes(utf16(TEXT, true)),
  ];
  for (const content of saved) assert.equal(await valueIn(post(content, 'application/json; charset=utf-8')), 'žluť 😀');
  assert.equal(
    await valueIn(post(bytes('{"v":"', [0x9e, 0x9d], '"}'), 'application/json; charset=windows-1250')),
    'žť',
  );
  assert.equal(await valueIn(post(bytes('{"v":"', [0xe9, 0x80], '"}'), 'application/json; charset=ISO-8859-1')), 'é€');
  assertRefused(await read(jsonText(bytes('{"v":"', [0xe9], '"}'))), 400, 'parse_error', /not valid UTF-8/);
  assertRefused(await read(jsonText(bytes([255, 254], utf16('"\ud800"')))), 400, 'parse_error', /not valid UTF-16LE/);
  assertRefused(await read(post(TEXT, 'application/json; charset=klingon')), 415, 'unsupported_media_type', /klingon/);
  assertRefused(await read(jsonText(bytes([255, 254, 0, 0, 49, 0, 0, 0]))), 415, 'unsupported_media_type', /utf-32/);
});

test('body: a JSON syntax error says where it is', async () => {
  const places = {
    '{\n  "v": 1,\n}': [3, 1],
    "{'v': 1}": [1, 2],
    '{"v": 01}': [1, 8],
    '{"v": "a\nb"}': [1, 9],
    '{"v": [1 2]}': [1, 10],
    '{"v": 1': [1, 8],
    '{} x': [1, 4],
    '{"v": "\\x"}': [1, 8],
    ' ': [1, 2],
  };
  for (const [text, [line, column]] of Object.entries(places)) {
    const form = await read(jsonText(text));
    assertRefused(form, 400, 'parse_error');
    assert.equal(form.problem.detail, `The JSON has a syntax error at line ${line}, column ${column}.`, text);
  }
});

test('body: gzip and deflate', async () => {
  for (const [format, coding] of [
    ['gzip', 'GZip'],
    ['deflate', 'deflate'],
  ]) {
    const packed = await compress(TEXT, format);
    assert.equal(await valueIn(jsonText(packed, { 'Content-Encoding': coding })), 'žluť 😀');
    assertRefused(await read(jsonText(packed.slice(0, -6), { 'Content-Encoding': coding })), 400, 'parse_error');
  }
  assertRefused(await read(jsonText(TEXT, { 'Content-Encoding': 'gzip' })), 400, 'parse_error', /gzip/);
  assertRefused(
    await read(jsonText(TEXT, { 'Content-Encoding': 'br' })),
    415,
    'unsupported_media_type',
    /gzip, deflate/,
  );
  const bomb = await compress(new Uint8Array(5e6), 'gzip');
  assertRefused(
    await read(jsonText(bomb, { 'Content-Encoding': 'gzip' }), { maxBodyBytes: 1e5 }),
    413,
    'body_too_large',
  );
});

test('body: maxBodyBytes is counted on the stream, whatever Content-Length claims', async () => {
  assert.equal(await valueIn(json({ v: 1 }), { maxBodyBytes: 7 }), 1);
  assertRefused(await read(json({ v: 1 }), { maxBodyBytes: 6 }), 413, 'body_too_large');
  let pulls = 0;
  const endless = new ReadableStream({
    pull: (controller) => controller.enqueue(new Uint8Array(1000).fill(32 + 0 * pulls++)),
  });
  assertRefused(
    await read(jsonText(endless, { 'Content-Length': '5' }), { maxBodyBytes: 5000 }),
    413,
    'body_too_large',
  );
  assert.isBelow(pulls, 20);
});

test('body: chunks may split a character, and a stream may break', async () => {
  const stream = (end) => {
    const chunks = [...bytes(TEXT)];
    return new ReadableStream({
      pull: (controller) => (chunks.length ? controller.enqueue(bytes([chunks.shift()])) : end(controller)),
    });
  };
  assert.equal(await valueIn(jsonText(stream((controller) => controller.close()))), 'žluť 😀');
  assertRefused(
    await read(jsonText(stream((controller) => controller.error(new Error('reset'))))),
    400,
    'parse_error',
    /ended before/,
  );
});

test('body: a large one comes out whole whatever Content-Length claims, and its chunks stay the sender’s', async () => {
  const v = 'x'.repeat(300_000);
  for (const claimed of ['5', '100000', '300008', '900000', 'many']) {
    const content = bytes(JSON.stringify({ v }));
    const chunks = [content.subarray(0, 70_000), content.subarray(70_000, 70_000), content.subarray(70_000)];
    assert.isTrue((await valueIn(jsonText(streamOf(chunks), { 'Content-Length': claimed }))) === v);
    assert.isTrue((await valueIn(jsonText(content, { 'Content-Length': claimed }))) === v);
    assert.lengthOf(content, 300_008);
  }
});

/** A byte stream of `content` in chunks, which then calls `end`. */
function byteStream(content, end) {
  let at = 0;
  return new ReadableStream({
    type: 'bytes',
    async pull(controller) {
      if (at >= content.length) return end(controller);
      controller.enqueue(content.slice(at, at + 50_000));
      at += 50_000;
    },
  });
}

test('body: a long byte stream is read to its end, however its source ends it', async () => {
  const v = Array.from({ length: 60_000 }, (_, index) => index);
  const content = new TextEncoder().encode(JSON.stringify({ v }));
  const closeLate = async (controller) => {
    await tick(1);
    controller.close();
  };
  const closeAndAnswer = (controller) => {
    controller.close();
    controller.byobRequest?.respond(0);
  };
  for (const claimed of ['', '5', `${content.length}`, '900000']) {
    const send = (end, settings?) => read(jsonText(byteStream(content, end), { 'Content-Length': claimed }), settings);
    for (const end of [(controller) => controller.close(), closeLate, closeAndAnswer]) {
      assert.isTrue(String((await send(end)).cleanedData.v) === String(v), claimed);
    }
    assertRefused(await send((controller) => controller.error(new Error('reset'))), 400, 'parse_error', /ended before/);
    assertRefused(await send(closeLate, { maxBodyBytes: content.length - 1 }), 413, 'body_too_large');
  }
});

test('body: huge strings are parsed like any other', async () => {
  const huge = 'é'.repeat(2 ** 20);
  const v = [huge, `${huge}\n`, { [huge]: `${huge}!`, n: 1 }];
  assert.isTrue(JSON.stringify(await valueIn(json({ v }))) === JSON.stringify(v));
  assertRefused(await read(jsonText(`{"v":"${huge}\n"}`)), 400, 'parse_error', /line 1, column 1048583/);
});

test('body: what stands around a huge string means what it does to JSON.parse', async () => {
  const huge = 'x'.repeat(600_000);
  const numbers = '1,'.repeat(300_000);
  for (const value of [
    `["ž\\"", "${huge}", "\\\\", "${huge}\\\\", "${huge}\\"${huge}", "😀"]`,
    `["\\"${huge}","${huge}\\/\\u002b\\n"]`,
    `["a",${numbers}",b"]`,
    `{"${huge}"\n : "${huge}", "a": "${huge}", "a": 1, "__proto__": "${huge}"}`,
    `["${huge}",${' '.repeat(600_000)}""]`,
  ]) {
    for (const start of ['', '\ufeff']) {
      const parsed = await valueIn(jsonText(`${start}{"v":${value}}`));
      assert.isTrue(JSON.stringify(parsed) === JSON.stringify(JSON.parse(value)), value.slice(0, 12));
    }
  }
  assert.isTrue(String(await valueIn(jsonText(`{"v":["${huge}",1e2,0.1000000000000000055]}`))) === `${huge},100,0.1`);
  for (const [text, column] of [
    [`{"v":"${huge}`, 600_007],
    [`{"v":"${huge}" "${huge}"}`, 600_009],
    [`{"v":"${huge}\\x"}`, 600_007],
    [`{"v":"${huge}\t","v":1}`, 600_007],
    [`{"v":"${huge}"}}`, 600_009],
  ]) {
    assertRefused(await read(jsonText(text)), 400, 'parse_error', new RegExp(`column ${column}`));
  }
  const broken = new TextEncoder().encode(`{"v":"${huge}"}`).fill(0xe9, 300_000, 300_001);
  assertRefused(await read(jsonText(broken)), 400, 'parse_error', /not valid UTF-8/);
  // In Shift_JIS, the second byte of 表 is that of a backslash.
  const japanese = new Blob([`{"v":["`, bytes([0x95, 0x5c]), `","${huge}"]}`]);
  assert.isTrue(String(await valueIn(post(japanese, 'application/json; charset=shift_jis'))) === `表,${huge}`);
});

test('body: one that the program has read already is the program’s error', async () => {
  const request = json({ v: 'x' });
  await request.text();
  assert.match(
    (await errorOf(() => Form.define({ v: new CharField() }).createFromRequest(request))).message,
    /read already/,
  );
});
