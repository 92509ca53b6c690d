import { CharField, Form } from '../../src/index.ts';
import { assertRefused, bytes, compress, jsonText } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';

const Note = Form.define({ text: new CharField() });
const gzip = (text) => compress(text, 'gzip');
const read = (parts, settings?) =>
  Note.createFromRequest(jsonText(bytes(...parts), { 'Content-Encoding': 'gzip' }), { settings });
const HALVES = ['{"text":', '"hello"}'];

/** A header may have extra bytes. These look like the starts of further members. */
function withFalseStarts(member, count) {
  const extra = Array.from({ length: count }, () => [0x1f, 0x8b, 0x08]);
  const HAS_EXTRA = 4;
  return bytes(
    member.subarray(0, 3),
    [HAS_EXTRA],
    member.subarray(4, 10),
    [count * 3, 0],
    ...extra,
    member.subarray(10),
  );
}

test('gzip: all members are read', async () => {
  const [first, second, empty, whole] = await Promise.all([...HALVES, '', HALVES.join('')].map(gzip));
  for (const parts of [
    [first, second],
    [empty, first, empty, second, empty],
    [empty, whole],
    [withFalseStarts(first, 3), withFalseStarts(second, 3)],
    [withFalseStarts(whole, 50)],
  ])
    assert.deepEqual((await read(parts)).cleanedData, { text: 'hello' });
});

test('gzip: garbage after a member and truncation are refused', async () => {
  const [first, second, empty, whole] = await Promise.all([...HALVES, '', HALVES.join('')].map(gzip));
  const cuts = Array.from(second.subarray(1), (_, length) => second.subarray(0, length + 1));
  for (const parts of [
    [whole, 'junk'],
    [whole, [0]],
    [whole, [0], whole],
    [empty, [0, 0, 0, 0]],
    [first, second, [0]],
    [first, 'junk', second],
    ...cuts.flatMap((cut) => [[cut], [first, cut]]),
  ])
    assertRefused(await read(parts), 400, 'parse_error', /gzip/);
});

test('gzip: the limits count all members', async () => {
  const [first, second, spaces, empty] = await Promise.all([...HALVES, ' '.repeat(500), ''].map(gzip));
  assert.isTrue((await read([first, spaces, spaces, second], { maxBodyBytes: 1016 })).isValid());
  assertRefused(await read([first, spaces, spaces, second], { maxBodyBytes: 1015 }), 413, 'body_too_large');
  assertRefused(await read([withFalseStarts(first, 17), second]), 400, 'parse_error', /gzip/);
  assertRefused(await read([first, ...Array(1023).fill(empty), second]), 400, 'parse_error', /gzip/);
});
