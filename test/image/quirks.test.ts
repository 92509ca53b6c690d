// Files that bend their format, and that browsers and Pillow open.
import { ImageField } from '../../src/image/index.ts';
import { bytes } from '../support/forms.ts';
import { assert, errorOf, test } from '../support/harness.ts';
import { image, markerAt } from './make.ts';

const clean = async (content, options?) => new ImageField(options).clean(content);
const pixelsOf = async (content) => (await (await clean(content)).image.decode()).data.join();
const insert = (content, at, spare) => bytes(content.subarray(0, at), spare, content.subarray(at));

async function assertDamaged(content, options?) {
  assert.equal(
    (await errorOf(() => clean(content, options))).errors[0].code,
    'invalid_image',
    `${content.length} bytes`,
  );
}

test('ImageField: a JPEG may have spare bytes before any segment, and nothing is printed', async () => {
  const original = { ...console };
  const printed = [];
  for (const method of ['log', 'warn', 'error']) console[method] = (line) => printed.push(line);
  try {
    for (const jpeg of [image('plain.jpeg'), image('progressive.jpeg')]) {
      const expected = await pixelsOf(jpeg);
      const markers = [0xdb, 0xc0, 0xc2, 0xc4, 0xda, 0xd9];
      const places = [...jpeg.keys()].filter((at) => jpeg[at] === 255 && markers.includes(jpeg[at + 1]));
      assert.isAbove(places.length, 6);
      for (const at of places) {
        for (const spare of [[0, 0], [7], [255, 255], [255, 0, 9], [255, 0xd0], [255, 1]]) {
          assert.equal(await pixelsOf(insert(jpeg, at, spare)), expected, `${spare} at ${at}`);
        }
      }
    }
  } finally {
    for (const method of ['log', 'warn', 'error']) console[method] = original[method];
  }
  assert.deepEqual(printed, []);
});

test('ImageField: a JPEG may give empty metadata a length of zero', async () => {
  const jpeg = image('plain.jpeg');
  assert.equal(await pixelsOf(insert(jpeg, markerAt(jpeg, 0xdb), [255, 0xe1, 0, 0])), await pixelsOf(jpeg));
});

test('ImageField: spare bytes hide neither a cut nor damage in a JPEG', async () => {
  const jpeg = insert(image('plain.jpeg'), markerAt(image('plain.jpeg'), 0xdb), [0, 0]);
  for (let length = 1; length < jpeg.length; length++)
    await assertDamaged(jpeg.subarray(0, length), { verify: 'structure' });
  await assertDamaged(bytes(jpeg.subarray(0, markerAt(jpeg, 0xda) + 18), [255, 0xd9]));
});

test('ImageField: a GIF may lack its trailer, or end a block twice', async () => {
  for (const gif of [image('plain.gif'), image('animated.gif')]) {
    for (const content of [gif.subarray(0, -1), insert(gif, gif.length - 1, [0])]) {
      assert.include((await clean(content)).image, { format: 'gif', width: 48, height: 32 });
    }
    // A download that broke off may leave zeros for the rest.
    await assertDamaged(bytes(gif.subarray(0, -10), Array(10).fill(0)));
  }
});

test('ImageField: a looping GIF of one frame may lack its trailer, and no more', async () => {
  const screen = bytes('GIF89a', [1, 0, 1, 0, 0x80, 0, 0], [0, 0, 0, 255, 255, 255]);
  const loop = bytes([0x21, 0xff, 11], 'NETSCAPE2.0', [3, 1, 0, 0, 0]);
  const control = [0x21, 0xf9, 4, 0, 0, 0, 0, 0];
  const frame = [0x2c, 0, 0, 0, 0, 1, 0, 1, 0, 0, 2, 2, 0x44, 1, 0];
  for (const gif of [bytes(screen, loop, frame), bytes(screen, loop, control, frame)]) {
    assert.include((await clean(gif)).image, { format: 'gif', width: 1, height: 1 });
    for (let length = 1; length < gif.length; length++) await assertDamaged(gif.subarray(0, length));
    await assertDamaged(bytes(gif, control));
  }
});
