import { ImageField } from '../../src/image/index.ts';
import { bytes } from '../support/forms.ts';
import { assert, errorOf, test } from '../support/harness.ts';
import { bitmaps, bmp, tiff } from './bitmaps.ts';
import { image } from './make.ts';

const clean = async (content, options?) =>
  new ImageField({ mime: ['image/bmp', 'image/tiff'], ...options }).clean(content);
const errorsOf = async (content, options?) => (await errorOf(() => clean(content, options))).errors;
const codesOf = async (content, options?) => (await errorsOf(content, options)).map(({ code }) => code).join(' ');

for (const [name, content] of Object.entries(bitmaps)) {
  test(`ImageField: ${name} is measured and kept, and no part of it passes`, async () => {
    const format = name.split('.')[1];
    const file = await clean(content);
    assert.include(file.image, { format, width: 48, height: 32 });
    assert.include(file, { type: `image/${format}`, name: `image.${format}` });
    assert.deepEqual(new Uint8Array(await file.arrayBuffer()), content);
    assert.match((await errorOf(file.image.decode)).message, /No codec/);
    // Pillow pads the last of several pages with zeros, which nothing in the file refers to.
    const needed = name === 'pages.tiff' ? content.findLastIndex((byte) => byte > 0) + 1 : content.length;
    for (let length = 1; length < needed; length++) {
      assert.equal(await codesOf(content.subarray(0, length)), 'invalid_image', `${length} bytes`);
    }
    assert.equal(
      await codesOf(content, { maxPixels: 1535, maxWidth: 47, maxHeight: 31 }),
      'max_pixels max_width max_height',
    );
  });
}

test('ImageField: BMP and TIFF are unknown formats unless mime names them', async () => {
  const refusal = async (name, mime) => (await errorsOf(bitmaps[name], { mime })).map((e) => `${e.code}: ${e.message}`);
  const listing = (formats) => [`invalid_image: Send an image in one of these formats: ${formats}.`];
  for (const name of ['core.bmp', 'plain.tiff']) {
    for (const mime of [undefined, 'image/*', '*/*']) {
      assert.deepEqual(await refusal(name, mime), listing('PNG, JPEG, GIF, WebP, AVIF, HEIC'));
    }
    assert.deepEqual(await refusal(name, 'image/png'), listing('PNG'));
  }
  assert.deepEqual(await refusal('plain.tiff', ['image/png', 'image/bmp']), listing('PNG, BMP'));
  assert.equal((await clean(bitmaps['core.bmp'], { mime: 'IMAGE/BMP' })).type, 'image/bmp');
});

test('ImageField: mime may name a format by an alias', async () => {
  for (const [content, type, aliases] of [
    [bitmaps['core.bmp'], 'image/bmp', ['image/x-ms-bmp', 'image/X-BMP', 'image/x-windows-bmp']],
    [bitmaps['plain.tiff'], 'image/tiff', ['image/tif', 'image/x-tif', 'image/x-tiff']],
    [image('plain.jpeg'), 'image/jpeg', ['image/jpg', 'image/pjpeg']],
    [image('palette.png'), 'image/png', ['image/x-png']],
  ]) {
    for (const mime of aliases) {
      assert.equal((await clean(content, { mime })).type, type, mime);
      assert.equal((await errorsOf(image('plain.gif'), { mime: [mime, type] }))[0].params.allowed, type);
    }
  }
});

test('ImageField: a mime that names no known format is given as the cause', async () => {
  for (const mime of ['image/svg+xml', ['application/pdf'], []]) {
    assert.include((await errorsOf(bitmaps['core.bmp'], { mime }))[0], {
      code: 'invalid_image',
      message: 'No image can be accepted here: the server cannot check any of the types that it allows.',
    });
  }
});

test('ImageField: a TIFF is as shown upright, and codecs can decode BMP and TIFF', async () => {
  const decoder = () => ({ data: new Uint8ClampedArray(48 * 32 * 4), width: 48, height: 32 });
  for (const little of [true, false]) {
    const { image } = await clean(tiff([{ 274: [6] }], { little }), { codecs: { tiff: decoder } });
    assert.deepEqual([image.width, image.height, (await image.decode()).width], [32, 48, 32]);
  }
  assert.equal((await clean(tiff([{ 274: [9] }]))).image.width, 48);
  assert.equal((await (await clean(bmp({}), { codecs: { bmp: decoder } })).image.decode()).width, 48);
  assert.equal(await codesOf(bmp({}), { codecs: { bmp: () => null } }), 'invalid_image');
});

test('ImageField: every page of a TIFF, and a vast tile, count towards maxPixels', async () => {
  assert.equal(await codesOf(tiff([{}, { 256: [20_000], 257: [20_000], 259: [8] }])), 'max_pixels');
  assert.equal(await codesOf(tiff([{ 259: [8], 322: [32_768], 323: [32_768] }])), 'max_pixels');
  assert.equal((await clean(tiff([{ 259: [8], 322: [256], 323: [256] }]), { maxPixels: 1536 })).image.width, 48);
});

test('ImageField: the structure of BMP and TIFF is checked', async () => {
  const withProfile = bmp({ size: 124 });
  withProfile.set(bytes('DEBM'), 70);
  new DataView(withProfile.buffer).setUint32(126, withProfile.length - 14, true);
  withProfile[130] = 4;
  assert.equal((await clean(bytes(withProfile, 'icc.'))).image.width, 48);
  assert.equal((await clean(bmp({ depth: 8, compression: 1, data: [0, 2, 0, 31, 48, 7, 0, 1] }))).image.height, 32);
  const broken = {
    'text that starts like a BMP': bytes('BMW makes cars, and has done so for a long time.'),
    'a profile that is cut short': bytes(withProfile, 'icc'),
    'an unknown depth': bmp({ depth: 3 }),
    'a negative width': bmp({ width: -48, data: [0] }),
    'bit fields without masks': bmp({ depth: 16, compression: 3 }),
    'runs past the last row': bmp({ depth: 8, compression: 1, data: [0, 2, 0, 32, 48, 7, 0, 1] }),
    'no page': bytes('II*', [0, 0, 0, 0, 0]),
    'pages in a circle': tiff([{}, {}], { circle: true }),
    'a missing strip': tiff([{ 278: [16], pieces: [96] }]),
    'a short strip': tiff([{ pieces: [191] }]),
    'a short strip on a later page': tiff([{}, { pieces: [191] }]),
    'a missing plane': tiff([{ 277: [3], 284: [2] }]),
    'tiles of no height': tiff([{ 322: [16], 323: [0] }]),
  };
  for (const [fault, content] of Object.entries(broken)) assert.equal(await codesOf(content), 'invalid_image', fault);
});
