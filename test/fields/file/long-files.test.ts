import {
  AnyField,
  CharField,
  DictionaryField,
  FieldList,
  FileField,
  Form,
  FormFieldList,
  UnionField,
} from '../../../src/index.ts';
import { assertRefused, codes, inChunks, jsonText, noise, sameBytes, streamOf, toBase64 } from '../../support/forms.ts';
import { assert, test } from '../../support/harness.ts';

const base64 = (size) => toBase64(noise(size));
const DIGITS = base64(200_000);
const urlSafe = (text) => text.replaceAll('+', '-').replaceAll('/', '_');
const put = (at, text) => DIGITS.slice(0, at) + text + DIGITS.slice(at + text.length);

/** A body in one chunk is read as it is, and one in several is joined first. */
const requests = (text) => [jsonText(text), jsonText(inChunks(text))];

/** A body must give what its parsed data gives, where each file is a string. */
async function assertAsParsed(F, text, label) {
  const expected = new F(JSON.parse(text));
  for (const request of requests(text)) {
    const form = await F.createFromRequest(request);
    assert.deepEqual(form.errors, expected.errors, label);
    await assertSame(form.partialData, expected.partialData, label);
  }
  return expected;
}

async function assertSame(actual, expected, label) {
  if (expected instanceof File) {
    assert.deepEqual([actual.name, actual.type], [expected.name, expected.type], label);
    assert.isTrue(sameBytes(await actual.arrayBuffer(), await expected.arrayBuffer()), label);
  } else if (expected && typeof expected === 'object') {
    assert.deepEqual(Object.keys(actual), Object.keys(expected), label);
    for (const key of Object.keys(expected)) await assertSame(actual[key], expected[key], label);
  } else assert.isTrue(actual === expected, label);
}

test('files in JSON: each way to write a long file gives its bytes', async () => {
  const F = Form.define({ title: new CharField(), v: new FileField({ maxLength: 200_000 }) });
  for (const [label, literal] of Object.entries({
    raw: DIGITS,
    unpadded: DIGITS.replace(/=+$/, ''),
    'URL-safe': urlSafe(DIGITS),
    'Data URI': `data:a/b;name=ž.bin;base64,${DIGITS}`,
    'a comma in the name': `data:a/b;name=\\"a,b\\";base64,${DIGITS}`,
    'as PHP writes it': `data:a/b;base64,${DIGITS}`.replaceAll('/', '\\/'),
    'as .NET writes it': DIGITS.replaceAll('+', '\\u002B'),
    'as Android wraps it': DIGITS.replace(/.{76}/g, '$&\\n'),
    'a line break at the end': `${DIGITS}\\r\\n`,
    'a late space': `${DIGITS.slice(0, 100_001)} ${DIGITS.slice(100_001)}`,
    'percent escapes': `data:;base64,${DIGITS.replaceAll('=', '%3D')}`,
  })) {
    const form = await assertAsParsed(F, `{"title":"Žatva","v":"${literal}"}`, label);
    assert.isTrue(sameBytes(await form.cleanedData.v.arrayBuffer(), noise(200_000)), label);
  }
});

test('files in JSON: sizes at the edges of the pieces that atob gets', async () => {
  const F = Form.define({ v: new FileField() });
  for (const size of [49_151, 49_152, 49_153, 73_727, 73_728, 73_729, 98_303, 98_304, 98_305, 98_306]) {
    await assertAsParsed(F, `{"v":"${base64(size)}"}`, `${size}`);
    await assertAsParsed(F, `{"v":"${base64(size).replaceAll('/', '\\/')}"}`, `${size}, escaped`);
  }
});

test('files in JSON: a fault anywhere in a long file has its code', async () => {
  const faulty = [0, 32_767, 32_768, 131_070, 266_000].flatMap((at) => [put(at, '!'), put(at, '=='), put(at, 'é')]);
  const mixed = [put(200_000, '_'), `${urlSafe(DIGITS).slice(0, -4)}+AAA`, `${'A'.repeat(65_536)}_${DIGITS.slice(1)}`];
  for (const [options, literals, code] of [
    [
      {},
      [...faulty, ...mixed, `${DIGITS}AAAA`, `${base64(98_304)}A`, `${base64(98_304)}!`, `a,${DIGITS}`],
      'invalid_uri',
    ],
    [{}, [' '.repeat(70_000)], 'empty'],
    [{ mime: 'a/b' }, [DIGITS], 'invalid_uri'],
    [{ mime: 'a/b' }, [`data:a/c;base64,${DIGITS}`], 'invalid_mime'],
    [{ maxLength: 199_999 }, [DIGITS], 'max_length'],
    [{ maxLength: 100 }, [DIGITS, put(5, '!')], 'max_length'],
  ]) {
    for (const [index, literal] of literals.entries()) {
      const form = await assertAsParsed(
        Form.define({ v: new FileField(options) }),
        `{"v":"${literal}"}`,
        `${code} ${index}`,
      );
      assert.deepEqual(codes(form), [`${code}@v`], `${code} ${index}`);
    }
  }
});

test('files in JSON: at any depth, while every other field gets the text as sent', async () => {
  class Shouting extends FileField {
    toValue(value) {
      return super.toValue(`data:,${value.slice(0, 5).toUpperCase()}`);
    }
  }
  class Lengths extends FieldList {
    toValue(value) {
      return value.map((item) => item.length);
    }
  }
  const Page = Form.define({ scan: new FileField(), text: new CharField() }, { mapping: { _scan: 'scan' } });
  const F = Form.define({
    pages: new FormFieldList({ form: Page }),
    byName: new DictionaryField({ valueField: new FieldList({ field: new FileField() }) }),
    either: new UnionField({ discriminator: 'kind', forms: { page: Page } }),
    any: new AnyField(),
    shouting: new Shouting(),
    lengths: new Lengths({ field: new FileField() }),
  });
  const page = { _scan: base64(100_000), text: DIGITS };
  const data = {
    pages: [page, { ...page, _scan: DIGITS }],
    byName: { a: [DIGITS, 'AAAA', base64(99_000)], [DIGITS]: ['AAAA'] },
    either: { ...page, kind: 'page' },
    any: { v: [DIGITS] },
    unknown: DIGITS,
    shouting: DIGITS,
    lengths: [DIGITS],
  };
  const text = JSON.stringify(data).replace('"a":', '"__proto__":');
  assert.isTrue((await assertAsParsed(F, text, 'nested')).isValid());
  const misplaced = { pages: { 0: page }, byName: [[DIGITS]], either: { ...page, kind: DIGITS }, shouting: 'a' };
  assert.isFalse((await assertAsParsed(F, JSON.stringify(misplaced), 'misplaced')).isValid());
});

test('files in JSON: a nested form’s own constructor gets the text', async () => {
  class Measured extends Form.define({ scan: new FileField(), digits: new CharField() }) {
    constructor(data, options) {
      super({ ...data, digits: data.scan?.slice(0, 4) }, options);
    }
    clean() {}
  }
  const F = Form.define({ pages: new FormFieldList({ form: class extends Measured {} }) });
  const form = await assertAsParsed(F, JSON.stringify({ pages: [{ scan: DIGITS }] }), 'constructor');
  assert.equal(form.cleanedData.pages[0].digits, DIGITS.slice(0, 4));
});

test('files in JSON: a syntax error in or after a long file has its line and column', async () => {
  const F = Form.define({ a: new FileField(), b: new FileField() });
  const start = `{"a":"${DIGITS}",\n"b":"`;
  for (const [end, column] of [
    [`${put(100_000, '\t')}"}`, 100_006],
    [`${put(100_000, '\\x')}"}`, 100_006],
    [`${put(100_000, '\t')}","b":"AAAA"}`, 100_006],
    [`${DIGITS}"}}`, DIGITS.length + 8],
    [DIGITS, DIGITS.length + 6],
  ]) {
    for (const request of requests(start + end)) {
      assertRefused(await F.createFromRequest(request), 400, 'parse_error', new RegExp(`line 2, column ${column}\\b`));
    }
  }
});

test('files in JSON: the limits hold, and the sender’s bytes stay as they are', async () => {
  const F = Form.define({ v: new FileField() });
  const text = `{"v":"${DIGITS}","more":[[1,2,3]]}`;
  for (const [settings, code] of [
    [{ maxValues: 6 }, 'too_many_values'],
    [{ maxDepth: 2 }, 'too_deep'],
  ]) {
    assertRefused(await F.createFromRequest(jsonText(text), { settings }), 413, code);
  }
  const sent = new TextEncoder().encode(text);
  const form = await F.createFromRequest(jsonText(streamOf([sent])), { settings: { maxValues: 7, maxDepth: 3 } });
  assert.deepEqual([form.cleanedData.v.size, form.dirty, form.changedData], [200_000, ['v'], ['v']]);
  assert.isTrue(new TextDecoder().decode(sent) === text);
});
