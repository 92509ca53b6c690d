import { FileField, Form } from '../../../src/index.ts';
import { bytes, formData, msgpack, outcome, table, toBase64 } from '../../support/forms.ts';
import { assert, test } from '../../support/harness.ts';

const contentOf = async (file) => [...new Uint8Array(await file.arrayBuffer())];
const CONTENT = [251, 255, 254, 0];

test('FileField: every way to send the same bytes', async () => {
  const ways = [
    '+//+AA==',
    '+//+AA',
    '-__-AA==',
    '-__-AA',
    '+//+\r\nAA==\r\n',
    ' +/ /+AA',
    'data:;base64,+//+AA==',
    'DATA:a/b;x=1;BASE64,-__-AA',
    'data:a/b,%FB%ff%FE%00',
    'data:a/b;base64,%2B%2F%2F%2BAA%3D%3D',
    bytes(CONTENT),
    bytes([1], CONTENT).subarray(1),
    bytes(CONTENT).buffer,
    new Blob([bytes(CONTENT)]),
    new File([bytes(CONTENT)], 'a'),
  ];
  for (const way of ways) {
    const file = new FileField({ maxLength: 4 }).clean(way);
    assert.instanceOf(file, File);
    assert.deepEqual(await contentOf(file), CONTENT, String(way));
    assert.equal(outcome(new FileField({ maxLength: 3 }), way), '!max_length', String(way));
  }
  const F = Form.define({ v: new FileField() });
  for (const request of [
    msgpack({ v: bytes(CONTENT) }),
    formData([['v', new File([bytes(CONTENT)], 'a.json', { type: 'application/json' })]]),
  ]) {
    assert.deepEqual(await contentOf((await F.createFromRequest(request)).cleanedData.v), CONTENT);
  }
});

test('FileField: a large wrapped file comes out whole', async () => {
  const content = Array.from({ length: 100_001 }, (_, index) => (index * 7) % 256);
  const text = toBase64(content).replace(/.{76}/g, '$&\n');
  assert.deepEqual(await contentOf(new FileField({ maxLength: content.length }).clean(text)), content);
});

test('FileField: names and types', () => {
  const field = new FileField();
  assert.include(field.clean('data:Application/PDF;name=..%2F..%2Fa%20b.pdf;base64,AA'), {
    name: 'a b.pdf',
    type: 'application/pdf',
  });
  assert.equal(
    field.clean('data:text/csv;charset=windows-1250;name="a,b.csv",x').type,
    'text/csv;charset=windows-1250',
  );
  assert.deepEqual(
    ['C:\\docs\\a.txt', 'a/..', 'a\0b'].map((name) => field.clean(new File(['x'], name)).name),
    ['a.txt', 'file', 'ab'],
  );
});

test('FileField: each fault has its code', () => {
  table(new FileField(), [
    ['not base64!', '!invalid_uri'],
    ['A', '!invalid_uri'],
    ['AA==AA==', '!invalid_uri'],
    ['+_AA', '!invalid_uri'],
    [`${'A'.repeat(32766)}==AAAA`, '!invalid_uri'],
    ['data:a/b;base64', '!invalid_uri'],
    ['data:ab;base64,AA', '!invalid_uri'],
    ['data:a/b;base64,', '!empty'],
    [new Uint8Array(), '!empty'],
    [5, '!invalid'],
    [{ a: 1 }, '!invalid'],
  ]);
  assert.equal(new FileField({ allowEmptyFile: true }).clean('data:,').size, 0);
  table(new FileField({ mime: ['image/*', 'text/plain'] }), [
    ['AAAA', '!invalid_uri'],
    ['data:text/html,a', '!invalid_mime'],
    [bytes([1]), '!invalid_mime'],
  ]);
  assert.equal(new FileField({ mime: 'image/*' }).clean('data:image/png;base64,AA').type, 'image/png');
  table(new FileField({ maxLength: 3 }), [['!'.repeat(100), '!max_length']]);
});

test('FileField: a Data URI that says base64 is decoded, and keeps its whole type', async () => {
  for (const [header, type, name = 'file'] of [
    ['video/webm;codecs=vp8,opus;base64', 'video/webm;codecs=vp8,opus'],
    ['video/mp4; codecs=avc1.4d002a, mp4a.40.2;base64', 'video/mp4;codecs=avc1.4d002a, mp4a.40.2'],
    ['video/webm;codecs="vp8,opus";base64', 'video/webm;codecs="vp8,opus"'],
    ['a/b;base64;name=k.txt', 'a/b', 'k.txt'],
    ['a/b;name=ž, y (1).txt;base64', 'a/b', 'ž, y (1).txt'],
    ['a/b;encoding=base64', 'a/b'],
    ['image/*;base64', 'image/*'],
  ]) {
    const file = new FileField().clean(`data:${header},aGk=`);
    assert.deepEqual([await file.text(), file.type, file.name], ['hi', type, name], header);
  }
  for (const [header, text] of [
    ['text/plain;charset=utf-8', 'a;base64,aGk='],
    ['image/svg+xml;name=a.svg', '<image href="data:a/b;base64,aGk="/>'],
    ['a/b;name=base64', 'aGk='],
  ]) {
    assert.equal(await new FileField().clean(`data:${header},${text}`).text(), text);
  }
});
