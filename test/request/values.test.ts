import * as f from '../../src/index.ts';
import {
  assertRefused,
  bytes,
  formData,
  json,
  jsonText,
  msgpack,
  outcomeOf,
  post,
  urlEncoded,
} from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';

const read = (field, request, settings?) => f.Form.define({ v: field }).createFromRequest(request, { settings });
const any = new f.AnyField();
const rawMsgpack = (...parts) => post(bytes([0x81, 0xa1], 'v', ...parts), 'application/msgpack');

test('numbers: a long JSON number is exact', async () => {
  class Tagged extends f.DecimalField {
    toValue(value) {
      return super.toValue(value);
    }
  }
  const exact = [
    [new f.BigIntegerField(), '9007199254740993', '9007199254740993n'],
    [new f.BigIntegerField(), '1e21', '1000000000000000000000n'],
    [new f.DecimalField(), '-9007199254740993', '-9007199254740993'],
    [new f.DecimalField(), '1.0000000000000000001', '1.0000000000000000001'],
    [new Tagged(), '9007199254740993', '9007199254740993'],
    [new f.CharField(), '9007199254740993', '9007199254740993'],
    [any, '{"a":[9007199254740993,9007199254740992]}', { a: ['9007199254740993n', '9007199254740992n'] }],
    [new f.JSONField(), '"[9007199254740993]"', ['9007199254740993n']],
  ];
  for (const [field, text, expected] of exact) {
    assert.deepEqual(outcomeOf(await read(field, jsonText(`{"v":${text}}`))), expected, text);
  }
  const others = [
    [new f.IntegerField(), '9007199254740993', '!unsafe_integer'],
    [new f.IntegerField(), '1.0000000000000000001', '!invalid'],
    [new f.IntegerField(), '1.0e2', 100],
    [new f.FloatField(), '0.12345678901234567890', 0.12345678901234568],
    [new f.FloatField(), '1e400', '!invalid'],
    [new f.DecimalField(), '0.30000000000000004', '0.30000000000000004'],
    [any, '[1e28,0.12345678901234567890]', [1e28, 0.12345678901234568]],
    [any, '1e400', '!unsafe_integer'],
    [any, '"\\"9007199254740993"', '"9007199254740993'],
    [new f.CharField(), '"a","ignored":9007199254740993', 'a'],
  ];
  for (const [field, text, expected] of others)
    assert.deepEqual(outcomeOf(await read(field, jsonText(`{"v":${text}}`))), expected, text);
});

test('numbers: a long JSON number never affects another value', async () => {
  const F = f.Form.define({ d: new f.DecimalField(), n: new f.IntegerField(), c: new f.CharField(), a: any });
  const form = await F.createFromRequest(jsonText('{"d":0.99999999999999999999,"n":1,"c":1,"a":[1]}'));
  assert.deepEqual(form.cleanedData, { d: '0.99999999999999999999', n: 1, c: '1', a: [1] });

  const decimals = new f.FieldList({ field: new f.DecimalField() });
  const alike = ['0.10000000000000001', '0.1', '0.10000000000000002', '20000000000000000', '10000000000000000'];
  assert.deepEqual(outcomeOf(await read(decimals, jsonText(`{"v":[${alike}]}`))), alike);
  const text = '{"v":{"b":2e16,"1":1e16,"s":"1e16","x":3e16,"x":4e17,"__proto__":5e18}}';
  assert.equal(JSON.stringify((await read(any, jsonText(text))).cleanedData), JSON.stringify(JSON.parse(text)));
});

test('numbers: JSON with a long number is as invalid as without, at the same place', async () => {
  const long = '12345678901234567890';
  for (const [text, column] of [
    [`{${long}:1}`, 2],
    [`[0${long}]`, 3],
    [`[${long}.]`, 22],
    [`[${long}e]`, 22],
    [`[${long}e1e1]`, 24],
    [`[${long}-1]`, 22],
    [`[+${long}]`, 2],
    [`[.${long}]`, 2],
    [`[${long},${long},]`, 44],
  ]) {
    assertRefused(await read(any, jsonText(text)), 400, 'parse_error', new RegExp(`line 1, column ${column}\\b`));
  }
});

test('MessagePack: text is strict UTF-8 and keeps a leading U+FEFF, in keys and values of any length', async () => {
  for (const length of [0, 1, 2, 20, 300, 70_000]) {
    const text = `\ufeff${'a'.repeat(length)}`;
    const v = { [text]: [text, '', 'ž€😀\ufffd\u{10ffff}'] };
    assert.deepEqual((await read(any, msgpack({ v }))).cleanedData, { v });
  }
  const faults = ['80', 'c3', 'c328', 'c080', 'e09fbf', 'eda080', 'e282', 'f08fbfbf', 'f4908080', 'f5808080'];
  for (const fault of faults) {
    for (const length of [0, 230]) {
      const content = bytes(
        'a'.repeat(length),
        fault.match(/../g).map((pair) => Number.parseInt(pair, 16)),
      );
      const text = bytes([0xd9, content.length], content);
      assertRefused(await read(any, rawMsgpack(text)), 400, 'parse_error', /UTF-8/);
      assertRefused(await read(any, rawMsgpack([0x81], text, [0x80])), 400, 'parse_error', /UTF-8/);
    }
  }
});

test('MessagePack: keys, extensions and long integers keep their places beside each other', async () => {
  const largest = [0xcf, ...Array(8).fill(255)];
  const beforeEpoch = [0xc7, 12, 255, 0, 0, 0, 1, ...Array(8).fill(255)];
  const entries = [[0xa1], 'a', [0xd4, 5, 7], [0xa9], '__proto__', largest, largest, beforeEpoch];
  const { v } = (await read(any, rawMsgpack([0x84], ...entries, [0xa1], 'z', [0xd4, 254, 8]))).cleanedData;
  assert.deepEqual(Object.entries(v), [
    ['a', { type: 5, data: bytes([7]) }],
    ['__proto__', 2n ** 64n - 1n],
    ['18446744073709551615', new Date(-1000)],
    ['z', { type: -2, data: bytes([8]) }],
  ]);
  for (const key of [[0xc0], [0xc3], [0x80], [0xc4, 0], [0xd4, 5, 7]]) {
    assertRefused(await read(any, rawMsgpack([0x81], key, [1])), 400, 'parse_error', /MessagePack/);
  }
});

test('MessagePack: integers, binary and timestamps reach the right fields', async () => {
  const cases = [
    [any, 5n, 5],
    [any, -(2n ** 63n), '-9223372036854775808n'],
    [new f.EnumField({ enum: [5] }), 5n, 5],
    [new f.BigIntegerField(), 2n ** 64n - 1n, '18446744073709551615n'],
    [new f.DecimalField(), 2n ** 53n + 1n, '9007199254740993'],
    [new f.IntegerField(), 2n ** 53n, '!unsafe_integer'],
    [new f.CharField(), bytes('a'), '!invalid'],
    ...['2020-01-02T03:04:05.000Z', '2020-01-02T03:04:05.678Z', '1900-01-02T03:04:05.678Z'].map((text) => [
      new f.DateTimeField(),
      new Date(text),
      text,
    ]),
    [
      any,
      [-1, -33, -129, -32769, 255, 65535, 2 ** 32 - 1, 1.5, 'é'.repeat(200), { 1: null }],
      [-1, -33, -129, -32769, 255, 65535, 2 ** 32 - 1, 1.5, 'é'.repeat(200), { 1: null }],
    ],
  ];
  for (const [field, value, expected] of cases)
    assert.deepEqual(outcomeOf(await read(field, msgpack({ v: value }))), expected);
});

test('MessagePack: broken input', async () => {
  const broken = [
    [],
    [0xc1],
    [1, 1],
    [0xa5, 65],
    [0xdb, 255, 255, 255, 255],
    [0x81, 0x90, 1],
    [0xd4, 255, 0],
    [0x93, 1],
    [0xc7, 12, 255, 0, 0, 0, 0, 127, 0, 0, 0, 0, 0, 0, 0],
  ];
  for (const content of broken) assertRefused(await read(any, rawMsgpack(content)), 400, 'parse_error', /MessagePack/);
  assertRefused(await read(any, rawMsgpack([0xa1, 0xe9])), 400, 'parse_error', /UTF-8/);
  assertRefused(
    await read(any, rawMsgpack(Array(600).fill([0xdd, 255, 255, 255, 255]).flat())),
    413,
    'too_many_values',
  );
});

test('keys: __proto__ and constructor are plain data in every format', async () => {
  const text = '{"v":{"__proto__":{"polluted":"1"},"constructor":{"prototype":"1"}}}';
  const flat = [
    ['v[__proto__][polluted]', '1'],
    ['v.constructor.prototype', '1'],
    ['__proto__[polluted]', '1'],
  ];
  for (const request of [
    jsonText(text),
    msgpack(JSON.parse(text)),
    urlEncoded(String(new URLSearchParams(flat))),
    formData(flat),
  ]) {
    const { cleanedData } = await read(any, request);
    assert.equal(JSON.stringify(cleanedData), text);
    assert.isUndefined(cleanedData.v.polluted);
  }
});

test('limits: depth and values are counted alike in every format', async () => {
  const data = { v: { a: { b: 'x,[{' }, c: ['1', '2'] } };
  const flat = [
    ['v[a][b]', 'x,[{'],
    ['v[c][]', '1'],
    ['v[c][]', '2'],
  ];
  for (const send of [
    () => json(data),
    () => msgpack(data),
    () => urlEncoded(String(new URLSearchParams(flat))),
    () => formData(flat),
  ]) {
    assert.deepEqual((await read(any, send(), { maxDepth: 3, maxValues: 7 })).cleanedData, data);
    assertRefused(await read(any, send(), { maxDepth: 2 }), 413, 'too_deep');
    assertRefused(await read(any, send(), { maxValues: 6 }), 413, 'too_many_values');
  }
  assertRefused(await read(any, urlEncoded('v=&'.repeat(125_001))), 413, 'too_many_values', /125000/);
  assertRefused(await read(any, jsonText('['.repeat(1e6))), 413, 'too_deep');
  assertRefused(await read(any, jsonText(`${']'.repeat(1e5)}${'['.repeat(1e5)}`)), 400, 'parse_error');
  assertRefused(await read(any, rawMsgpack(Array(1e5).fill(0x91))), 413, 'too_deep');
  assertRefused(await read(any, urlEncoded(`v${'[a]'.repeat(1e5)}=1`)), 413, 'too_deep');
});
