import { loadWasm } from '#wasm';
import { ImageField } from '../../src/image/index.ts';
import { ValidationError } from '../../src/index.ts';
import { bytes, sameBytes, toBase64 } from '../support/forms.ts';
import { assert, errorOf, test } from '../support/harness.ts';
import { chunk, exif, image, markerAt, names, png, uint32, withExif } from './make.ts';

const clean = async (content, options?) => new ImageField(options).clean(content);
const codesOf = async (content, options?) =>
  (await errorOf(() => clean(content, options))).errors.map((error) => error.code).join(' ');
const red = ({ data, width }, x, y) => data[(y * width + x) * 4] > 200;

/** Cut here, the animation is byte for byte a GIF of one frame without its trailer. */
const END_OF_FIRST_FRAME = 135;

for (const name of names) {
  test(`ImageField: ${name} is measured and kept, and no part of it passes`, async () => {
    const format = name.split('.')[1];
    const content = image(name);
    const file = await clean(new File([content], '../photo.x', { type: 'text/html' }));
    assert.include(file.image, { format, width: 48, height: 32 });
    assert.include(file, { type: `image/${format}`, name: 'photo.x' });
    assert.deepEqual(new Uint8Array(await file.arrayBuffer()), content);
    // A GIF's last byte is a trailer, which it can do without.
    const needed = content.length - (format === 'gif' ? 1 : 0);
    for (let length = 1; length < needed; length++) {
      if (name === 'animated.gif' && length === END_OF_FIRST_FRAME) continue;
      assert.equal(
        await codesOf(content.subarray(0, length), { verify: 'structure' }),
        'invalid_image',
        `${length} bytes`,
      );
    }
    if (!/png|jpeg/.test(format) || name === 'cmyk.jpeg')
      return assert.match((await errorOf(file.image.decode)).message, /No codec/);
    const pixels = await file.image.decode();
    assert.deepEqual([pixels.width, pixels.height, pixels.data.length], [48, 32, 48 * 32 * 4]);
    assert.deepEqual([red(pixels, 4, 4), red(pixels, 44, 4)], [name !== 'grey.jpeg', false]);
  });
}

test('ImageField: sizes and pixels are as shown upright', async () => {
  const corners = [
    'top left',
    'top right',
    'bottom right',
    'bottom left',
    'top left',
    'top right',
    'bottom right',
    'bottom left',
  ];
  for (const [index, corner] of corners.entries()) {
    const { image: shown } = await clean(withExif(image('plain.jpeg'), index + 1));
    const pixels = await shown.decode();
    assert.deepEqual([shown.width, shown.height, pixels.width], index < 4 ? [48, 32, 48] : [32, 48, 32]);
    assert.isTrue(
      red(pixels, corner.includes('left') ? 2 : pixels.width - 3, corner.includes('top') ? 2 : pixels.height - 3),
      corner,
    );
  }
  const turned = await (
    await clean(await png(3, 2, [0, 1, 2, 3, 0, 4, 5, 6], [chunk('eXIf', exif(6))]))
  ).image.decode();
  assert.deepEqual([...turned.data.filter((_, at) => at % 4 === 0)], [4, 1, 5, 2, 6, 3]);
  assert.equal(await codesOf(withExif(image('plain.jpeg'), 6), { maxWidth: 32, maxHeight: 32 }), 'max_height');
});

test('ImageField: the type comes from the bytes', async () => {
  const claimed = (type, name) => `data:${type};base64,${toBase64(image(name))}`;
  assert.equal((await clean(claimed('image/jpeg', 'palette.png'), { mime: ['image/png'] })).type, 'image/png');
  assert.equal(await codesOf(claimed('image/png', 'plain.gif'), { mime: ['image/png'] }), 'invalid_mime');
  assert.match(
    (await errorOf(() => clean(bytes('<svg xmlns="http://www.w3.org/2000/svg"/>')))).message,
    /PNG, JPEG, GIF, WebP, AVIF, HEIC/,
  );
});

test('ImageField: limits are judged from the header, and large images are not decoded unless asked', async () => {
  assert.equal(await codesOf(await png(20_000, 20_000, [0])), 'max_pixels');
  assert.equal(
    await codesOf(image('plain.jpeg'), { maxPixels: 1535, maxWidth: 47, maxHeight: 31 }),
    'max_pixels max_width max_height',
  );
  const hollow = await png(2100, 2000, [0]);
  assert.equal((await clean(hollow)).image.width, 2100);
  assert.equal(await codesOf(hollow, { verify: 'decode' }), 'invalid_image');
});

test('ImageField: a large photo keeps its bytes, however its BASE64 is written', async () => {
  const content = new Uint8Array(1_000_001).map((_, at) => at * 31);
  content.set(image('plain.jpeg'));
  const text = toBase64(content);
  for (const sent of [
    text,
    text.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', ''),
    text.replace(/.{76}/g, '$&\n'),
  ]) {
    const kept = await (await clean(sent, { verify: 'structure' })).arrayBuffer();
    assert.isTrue(sameBytes(kept, content));
  }
});

test('ImageField: structure is checked', async () => {
  const frame = (number) => chunk('fcTL', [...uint32(number), ...uint32(1), ...uint32(1), ...Array(14).fill(0)]);
  const animated = await png(
    1,
    1,
    [0, 9],
    [chunk('acTL', [...uint32(2), ...uint32(0)]), frame(0)],
    [frame(1), chunk('fdAT', [...uint32(2), 120, 156, 99, 96, 0, 0, 0, 2, 0, 1])],
  );
  assert.equal((await (await clean(animated)).image.decode()).data[0], 9);
  assert.equal((await clean(bytes(image('plain.jpeg'), 'trailer'))).image.format, 'jpeg');
  const riff = (type, ...parts) => bytes(type, uint32(bytes(...parts).length).reverse(), ...parts);
  const size = [47, 0, 0, 31, 0, 0];
  const webpFrame = riff('ANMF', Array(6).fill(0), size, [0, 0, 0, 0], image('lossless.webp').subarray(12));
  const webp = riff(
    'RIFF',
    'WEBP',
    riff('VP8X', [2, 0, 0, 0], size),
    riff('ANIM', Array(6).fill(0)),
    webpFrame,
    webpFrame,
  );
  assert.include((await clean(webp)).image, { width: 48, height: 32 });
  const wrongCrc = image('palette.png');
  wrongCrc[wrongCrc.length - 13] ^= 1;
  for (const content of [
    wrongCrc,
    await png(0, 1, [0]),
    await png(1, 1, [0, 0], [chunk('ABCD')]),
    bytes([255, 0xd8, 255, 0xd9]),
  ]) {
    assert.equal(await codesOf(content, { verify: 'structure' }), 'invalid_image');
  }
});

test('ImageField: corrupt pixel data prints nothing, and leaves the next image unharmed', async () => {
  const jpeg = image('plain.jpeg');
  const noTables = jpeg.slice();
  noTables[markerAt(jpeg, 0xc4) + 4] = 0x7f;
  const corrupt = [
    await png(2, 2, [9, 0, 0, 9, 0, 0]),
    bytes(jpeg.subarray(0, markerAt(jpeg, 0xda) + 18), [255, 0xd9]),
    noTables,
  ];
  const original = { ...console };
  const printed = [];
  for (const method of ['log', 'warn', 'error']) console[method] = (line) => printed.push(line);
  try {
    for (let round = 0; round < 20; round++) {
      for (const content of corrupt) {
        await clean(content, { verify: 'structure' });
        assert.equal(await codesOf(content), 'invalid_image');
      }
      await Promise.all([clean(jpeg), clean(image('palette.png'))]);
    }
  } finally {
    for (const method of ['log', 'warn', 'error']) console[method] = original[method];
  }
  assert.deepEqual(printed, []);
});

test('ImageField: codecs can be plugged in, and one that fails to load is the program’s error', async () => {
  const pixels = { data: new Uint8ClampedArray(4), width: 1, height: 1 };
  let loads = 0;
  const load = async () => {
    if (loads++ === 0) throw new Error('Not found.');
    return (file) => (file instanceof ArrayBuffer ? pixels : null);
  };
  const codecs = {
    webp: { load },
    gif: () => Promise.reject(new Error('Corrupt.')),
    png: await loadWasm('png'),
    jpeg: await loadWasm('png'),
  };
  assert.notInstanceOf(await errorOf(() => clean(image('lossy.webp'), { codecs })), ValidationError);
  assert.deepEqual(await (await clean(image('lossy.webp'), { codecs })).image.decode(), pixels);
  assert.equal(loads, 2);
  assert.equal(await codesOf(image('plain.gif'), { codecs }), 'invalid_image');
  assert.equal((await clean(image('palette.png'), { codecs })).image.width, 48);
  assert.match((await errorOf(() => clean(image('plain.jpeg'), { codecs }))).message, /could not be loaded/);
});
