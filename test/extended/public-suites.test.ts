// Other people's test files, which are not part of the project. SUITES names their folder.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { GeoJSONField } from '../../src/geojson/index.ts';
import { ImageField } from '../../src/image/index.ts';
import { AnyField, FileField, Form } from '../../src/index.ts';
import { bytes, codes, jsonText, post } from '../support/forms.ts';

const suites = process.env.SUITES;
assert.ok(suites, 'Set SUITES to the folder of the public test files.');

function files(folder, ending) {
  const names = readdirSync(join(suites, folder)).filter((name) => name.endsWith(ending));
  assert.ok(names.length > 0);
  return names.map((name) => [name, readFileSync(join(suites, folder, name))]);
}

const Any = Form.define({ v: new AnyField({ required: false }) });
const Image = Form.define({ v: new ImageField() });
const wrapped = (content) => jsonText(bytes('{"v":', content, '}'));
const asImage = (content) => Image.createFromRequest(wrapped(`"${content.toString('base64')}"`));
const fromHex = (text) => new Uint8Array(Buffer.from(text.replaceAll('-', ''), 'hex'));

test('JSONTestSuite', async () => {
  for (const [name, content] of files('json', '.json')) {
    assert.deepEqual((await Any.createFromRequest(wrapped(content))).cleanedData.v, JSON.parse(content), name);
  }
});

test('msgpack-test-suite', async () => {
  const expectedOf = ({ msgpack: _, bignum, binary, timestamp, ext, ...rest }) => {
    if (timestamp) return new Date(timestamp[0] * 1000 + Math.floor(timestamp[1] / 1e6));
    if (ext) return { type: ext[0], data: fromHex(ext[1]) };
    if (binary !== undefined) return fromHex(binary);
    return bignum && !Number.isSafeInteger(Number(bignum)) ? BigInt(bignum) : Object.values(rest)[0];
  };
  for (const item of Object.values(JSON.parse(files('msgpack', '.json')[0][1])).flat()) {
    for (const encoding of item.msgpack) {
      const request = () => post(bytes([0x81, 0xa1], 'v', fromHex(encoding)), 'application/msgpack');
      assert.deepEqual((await Any.createFromRequest(request())).cleanedData.v, expectedOf(item), encoding);
      if (item.binary)
        assert.equal(
          (await Form.define({ v: new FileField() }).createFromRequest(request())).cleanedData.v.size,
          fromHex(item.binary).length,
        );
    }
  }
});

test('PngSuite', async () => {
  for (const [name, content] of files('png', '.png')) {
    const form = await asImage(content);
    assert.deepEqual(codes(form), name.startsWith('x') ? ['invalid_image@v'] : [], name);
    if (!form.isValid()) continue;
    const { width, height, decode } = form.cleanedData.v.image;
    assert.equal((await decode()).data.length, width * height * 4, name);
  }
});

test('exif-orientation-examples', async () => {
  for (const [name, content] of files('exif', '.jpg')) {
    const { image } = (await asImage(content)).cleanedData.v;
    for (const { width, height } of [image, await image.decode()])
      assert.deepEqual([width, height], name.startsWith('Portrait') ? [1200, 1800] : [1800, 1200], name);
  }
});

test('geojson-invalid-geometry', async () => {
  const Place = Form.define({ v: new GeoJSONField() });
  for (const [name, content] of files('geojson/accept', '.geojson'))
    assert.deepEqual((await Place.createFromRequest(wrapped(content))).cleanedData.v, JSON.parse(content), name);
  for (const [name, content] of files('geojson/refuse', '.geojson'))
    assert.match(codes(await Place.createFromRequest(wrapped(content))).join(), /^not_geojson@v/, name);
});
