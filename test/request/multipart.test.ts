import * as f from '../../src/index.ts';
import { assertRefused, bytes, codes, post } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';

const required = false;
const Upload = f.Form.define({
  title: new f.CharField({ required, strip: false }),
  název: new f.CharField({ required }),
  file: new f.FileField({ required }),
  files: new f.FieldList({ field: new f.FileField(), required }),
  inner: new f.FormField({
    form: f.Form.define({ file: new f.FileField(), ok: new f.BooleanField({ required }) }),
    required,
  }),
});

const send = (...pieces) => Upload.createFromRequest(post(bytes(...pieces), 'multipart/form-data; boundary=b'));
const part = (headers, ...content) =>
  bytes('--b\r\nContent-Disposition: form-data; ', headers, '\r\n\r\n', ...content, '\r\n');
const END = '--b--\r\n';
const describe = async (file) => [file.name, ...new Uint8Array(await file.arrayBuffer())];
const fileOf = async (...pieces) => describe((await send(...pieces, END)).cleanedData.file);

test('multipart: every spelling of a file’s name', async () => {
  for (const spelling of [
    `filename*=utf-8''%C3%9A%C4%8Det.pdf`,
    `filename="=?utf-8?B?w5rEjWV0LnBkZg==?="; filename*=UTF-8'cs'%C3%9A%C4%8Det.pdf`,
    `filename*=windows-1250''%DA%E8et.pdf; filename="Ucet.pdf"`,
    'filename="=?utf-8?B?w5rEjWV0LnBkZg==?="',
    'filename="=?UTF-8?Q?=C3=9A=C4?=\r\n =?UTF-8?Q?=8Det.pdf?="',
    `filename*0*=utf-8''%C3%9A%C4%8D; filename*1="et.pdf"`,
    `filename="Účet.pdf"; filename*=utf-8''`,
    `filename*=nonesuch''x; filename="Účet.pdf"`,
    '\r\n\tfilename="Účet.pdf"',
    bytes('filename="', [0xda], `cet.pdf"; filename*=utf-8''%C3%9A%C4%8Det.pdf`),
  ]) {
    assert.deepEqual(
      await fileOf(part(bytes('name=file; ', spelling), 'aGk=')),
      ['Účet.pdf', ...bytes('aGk=')],
      String(spelling),
    );
  }
  for (const faulty of ['=?utf-8?B?fn5-?=', '=?utf-8?B?Pz8_?=', '=?utf-8?B?Q?=', '=?utf-8?B?QQ=?=']) {
    const { cleanedData } = await send(part(`name=file; filename="${faulty}"`, 'a'), END);
    assert.equal(cleanedData.file.name, faulty);
  }
  assert.equal((await send(part('name="=?utf-8?B?bsOhemV2?="', 'a'), END)).cleanedData.název, 'a');
  assertRefused(
    await send(part(`name=file; filename*=utf-8''%E9`, 'a'), END),
    400,
    'parse_error',
    /file name of part 1.*UTF-8/,
  );
});

test('multipart: a transfer encoding is undone, or refused', async () => {
  const encoded = (name, encoding, content) => part(`${name}\r\nContent-Transfer-Encoding: ${encoding}`, content);
  assert.deepEqual(await fileOf(encoded('name=file; filename=a', 'BASE64', '+//+\r\nAA==')), ['a', 251, 255, 254, 0]);
  assert.deepEqual(await fileOf(encoded('name=file', 'base64', 'YUdrPQ==')), ['file', ...bytes('aGk=')]);
  assert.deepEqual(await fileOf(encoded('name=file; filename=a', 'binary', '=41')), ['a', ...bytes('=41')]);
  assert.equal(
    (await send(encoded('name=title', 'quoted-printable', '=C5=BE=\r\na=3D_\r\nb'), END)).cleanedData.title,
    'ža=_\r\nb',
  );
  assertRefused(
    await send(encoded('name=title', 'x-uuencode', 'a'), END),
    415,
    'unsupported_media_type',
    /Transfer-Encoding/,
  );
  for (const encoding of ['base64', 'quoted-printable']) {
    assertRefused(
      await send(encoded('name=title', encoding, 'a=!'), END),
      400,
      'parse_error',
      new RegExp(`Part 1.*${encoding}`),
    );
  }
  assert.isTrue(
    (
      await send(encoded('name=other', 'x-uuencode', 'a'), part(bytes('name=x; filename=', [0xe9]), 'a'), END)
    ).isValid(),
  );
});

test('multipart: several files in one part', async () => {
  const inner = (name) => `--bb\r\nContent-Disposition: attachment; filename="${name}"\r\n\r\n${name}\r\n`;
  const mixed = (name, ...content) => part(`name=${name}\r\nContent-Type: multipart/mixed; boundary=bb`, ...content);
  const { files } = (await send(mixed('files', inner('a'), inner('b'), '--bb--\r\n'), END)).cleanedData;
  assert.deepEqual(await Promise.all(files.map(describe)), [
    ['a', 97],
    ['b', 98],
  ]);
  assert.deepEqual(codes(await send(mixed('file', inner('a'), inner('b'), '--bb--'), END)), ['invalid@file']);
  assertRefused(await send(mixed('files', inner('a')), END), 400, 'parse_error', /closing boundary/);
});

test('multipart: a part without a file name', async () => {
  for (const content of [
    [0xff, 0xd8],
    [0, 1, 2],
  ])
    assert.deepEqual(await fileOf(part('name=file', content)), ['file', ...content]);
  assert.deepEqual(await fileOf(part('name=file', 'aGk=')), ['file', ...bytes('hi')]);
  const untouched = (name) => part(`name=${name}\r\nContent-Type: application/octet-stream`);
  const form = await send(untouched('file'), untouched('files'), untouched('files'), END);
  assert.deepEqual([form.cleanedData, form.dirty], [{}, []]);
  const empty = new File([], '');
  const parsed = new Upload({ file: empty, files: [empty] });
  assert.deepEqual([parsed.cleanedData, parsed.dirty], [{}, []]);
  assert.lengthOf(new Upload({ files: [empty, new File(['a'], 'a')] }).cleanedData.files, 1);
});

test('multipart: what stands in a JSON part is read as JSON', async () => {
  const json = part('name=inner\r\nContent-Type: application/json', '{"file":"YWJj","ok":"maybe"}');
  const { inner } = (await send(json, END)).cleanedData;
  assert.deepEqual([await inner.file.text(), inner.ok], ['abc', null]);
});

test('multipart: a byte-order mark, line feeds alone, padding and a charset field', async () => {
  const body =
    '--b\r\nContent-Disposition: form-data; name="title"\r\n\r\nA\r\n--b\r\nContent-Disposition: form-data; name="název"\r\n\r\nB\r\n--b--';
  for (const text of [
    `\ufeff${body}`,
    `  ${body}`,
    body.replaceAll('\r', ''),
    body.replace('A\r', 'A'),
    body.replace('B\r', 'B'),
    body.replaceAll('--b\r', '--b \t\r'),
  ]) {
    assert.deepEqual((await send(text)).cleanedData, { title: 'A', název: 'B' }, JSON.stringify(text));
  }
  for (const content of ['a\r\n--bc\r\nd', 'a\n--b\nd', 'a\r']) {
    assert.equal((await send(part('name=title', content), END)).cleanedData.title, content);
  }
  assert.equal((await send('--b\nContent-Disposition: form-data; name=title\n\na\r\n--b--')).cleanedData.title, 'a\r');
  assert.equal((await send('--b\r\nContent-Disposition: form-data; name=title\r\n\r\n--b--')).cleanedData.title, '');
  assert.isTrue((await send(part('name=_charset_', 'zz'), part('name=title', 'a'), END)).isValid());
  assert.equal(
    (await send(part('name=_charset_', 'windows-1250'), part('name=title', [0x9e]), END)).cleanedData.title,
    'ž',
  );
});

test('multipart: each refusal names its cause', async () => {
  for (const [pieces, cause] of [
    [['--c\r\n\r\n--c--'], /does not have the boundary/],
    [[part('name=title', 'a')], /before its closing boundary/],
    [[part('name=title', 'a'), part('filename=a', 'a'), END], /Part 2.*no name/],
    [['--b\r\nContent-Disposition: form-data; name=a\r\n', END], /part 1.*blank line/],
    [[part(`name=${'a'.repeat(9000)}`), END], /part 1.*8192 bytes/],
  ]) {
    assertRefused(await send(...pieces), 400, 'parse_error', cause);
  }
  assertRefused(
    await Upload.createFromRequest(post(END, 'multipart/form-data')),
    400,
    'parse_error',
    /names no boundary/,
  );
});
