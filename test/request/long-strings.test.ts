import * as f from '../../src/index.ts';
import { assertRefused, bytes, jsonText, post } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';

const Any = f.Form.define({ v: new f.AnyField() });
const long = 'a'.repeat(70_000);

test('JSON: long strings come out as sent, wherever they stand', async () => {
  const strings = ['€'.repeat(30_000), long, `\ufeff${long}ž😀`, `${long}\\`, `"${long}":`, `${long}\n\ud800`];
  const v = { strings, [long]: { ['__proto__']: long }, short: 'ž\\', ratio: 1e28 };
  for (const text of [JSON.stringify({ v }), `\ufeff${JSON.stringify({ v }).replaceAll('a":', 'a" \n:')}`]) {
    assert.isTrue(JSON.stringify((await Any.createFromRequest(jsonText(text))).cleanedData) === JSON.stringify({ v }));
  }
  const latin1 = post(bytes(`{"v":"${long}`, [0xe9], '"}'), 'application/json; charset=iso-8859-1');
  assert.isTrue((await Any.createFromRequest(latin1)).cleanedData.v === `${long}é`);
  for (const body of [bytes(`{"v":"${long}`, [0xe9], '"}'), bytes(`{"v":"${long}","w":"`, [0xe9], '"}')]) {
    assertRefused(await Any.createFromRequest(jsonText(body)), 400, 'parse_error', /UTF-8/);
  }
});

/** Each fragment at the start, in the middle and at the end of a long string, alone and beside a plain escape. */
const literalsWith = (fragment) =>
  [long, `\\/${long}`].flatMap((rest) => [
    `"${fragment}${rest}"`,
    `"${rest}${fragment}${rest}"`,
    `"${rest}${fragment}"`,
  ]);

test('JSON: the escapes of a long string mean what they mean to JSON.parse', async () => {
  const ascii = Array.from({ length: 128 }, (_, code) => `\\u${code.toString(16).padStart(4, '0')}`).join('');
  const fragments = [
    '\\"\\\\\\/\\b\\f\\n\\r\\t',
    ascii,
    '\\u002B\\u003D',
    '\\\\u0041',
    '\\u005cn',
    '\\u0080',
    '\\u0141',
    '\\ud83d\\ude00',
    '\\udc00',
    'ž\\n😀\x7f',
    '\ufeff\ufffd',
  ];
  for (const [index, literal] of fragments.flatMap(literalsWith).entries()) {
    const form = await Any.createFromRequest(jsonText(`{"v":${literal}}`));
    assert.isTrue(form.cleanedData.v === JSON.parse(literal), `literal ${index}`);
  }
});

test('JSON: a faulty long string is refused', async () => {
  const fragments = ['\\x', '\\U0041', '\\u00', '\\u00g1', '\\u+041', '\\u 041', '\\ž', '\\\n', '\n', '\0', '\x1f'];
  const unended = [`"${long}`, `"\\/${long}`, `"${long}\\"`, `"${long}\\`];
  for (const text of [...fragments.map((each) => `${each}-`).flatMap(literalsWith), `"${long}\\u004"`, ...unended]) {
    for (const body of [text, `{"v":${text}}`])
      assertRefused(await Any.createFromRequest(jsonText(body)), 400, 'parse_error');
  }
  // An escape must not join the halves of a character.
  const split = bytes(`{"v":"${long}`, [0xc5], '\\/', [0xbe], '"}');
  assertRefused(await Any.createFromRequest(jsonText(split)), 400, 'parse_error', /UTF-8/);
});
