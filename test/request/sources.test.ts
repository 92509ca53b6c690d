import * as f from '../../src/index.ts';
import { assertRefused, codes, formData, URL_BASE, urlEncoded } from '../support/forms.ts';
import { assert, errorOf, test } from '../support/harness.ts';

const required = false;
const Filter = f.Form.define(
  {
    id: new f.IntegerField(),
    tags: new f.FieldList({ field: new f.CharField(), separator: ',', required }),
    kinds: new f.MultipleChoiceField({ choices: ['a', 'b'], separator: '|', required }),
    název: new f.CharField({ required }),
  },
  { mapping: { 'X-Id': 'id' }, strict: true, unknownKeys: 'reject' },
);
const read = (source, headers, more) =>
  Filter.createFromRequest(new Request(`${URL_BASE}?id=9`, { headers }), { source, ...more });

test('sources: path parameters, headers and cookies are read as text, by their declared keys', async () => {
  const expected = { id: 7, tags: ['a b', 'ž'] };
  assert.deepEqual(
    (await read('param', {}, { params: { id: '7', tags: 'a b,ž', other: 'x', kinds: undefined } })).cleanedData,
    expected,
  );
  assert.deepEqual(
    (
      await read('header', [
        ['x-id', '7'],
        ['TAGS', 'a+b'],
        ['Tags', '%41'],
        ['Other', 'x'],
      ])
    ).cleanedData,
    { id: 7, tags: ['a+b', '%41'] },
  );
  assert.deepEqual(
    (await read('cookie', { Cookie: 'x=%E9; X-Id="7";tags=a%20b%2C%C5%BE; X-Id=8; flag' })).cleanedData,
    expected,
  );
  assertRefused(await read('cookie', { Cookie: 'X-Id=%E9' }), 400, 'parse_error', /"X-Id"/);
});

test('sources: the problem names its source, and an unknown one is the program’s error', async () => {
  for (const source of ['param', 'header', 'cookie']) {
    const { problem } = await read(source, {}, { params: {} });
    assert.deepEqual([problem.source, problem.errors[0].pointer], [source, '#/X-Id']);
  }
  assert.notProperty((await read('body')).problem, 'source');
  for (const source of ['json', 'param']) assert.instanceOf(await errorOf(() => read(source)), f.FormDefinitionError);
});

test('separator: it splits text, counts against the limits, and leaves JSON alone', async () => {
  const send = (text) => Filter.createFromRequest(urlEncoded(`id=1&${text}`));
  assert.deepEqual((await send('tags=a,+b&tags=c&kinds=a||b')).cleanedData, {
    id: 1,
    tags: ['a', 'b', 'c'],
    kinds: ['a', 'b'],
  });
  assert.deepEqual((await send('tags=["a,b"]&kinds=')).cleanedData, { id: 1, tags: ['a,b'], kinds: [] });
  assert.deepEqual(
    (
      await Filter.createFromRequest(
        formData([
          ['id', '1'],
          ['tags', 'a,b'],
        ]),
      )
    ).cleanedData.tags,
    ['a', 'b'],
  );
  assertRefused(await send(`tags=${'a,'.repeat(130_000)}`), 413, 'too_many_values');
  assert.deepEqual(codes(new Filter({ id: 1, tags: 'a,b' })), ['not_list@tags']);
});

test('FormData and URLSearchParams are read as the same body would be', async () => {
  const Upload = f.Form.define(
    {
      live: new f.BooleanField(),
      page: new f.IntegerField({ default: 1 }),
      songs: new f.FormFieldList({ form: f.Form.define({ title: new f.CharField() }) }),
      cover: new f.FileField({ required }),
      meta: new f.DictionaryField({ valueField: new f.IntegerField(), required }),
    },
    { strict: true },
  );
  const params = new URLSearchParams('live=&live=on&page=&songs[0][title]=a');
  const expected = { live: true, page: 1, songs: [{ title: 'a' }] };
  const dataWith = (...entries) => {
    const data = new FormData();
    for (const [key, value] of [...params, ...entries]) data.append(key, value);
    return data;
  };
  assert.deepEqual(new Upload(params).dirty, ['live', 'page', 'songs']);
  assert.deepEqual(new Upload(dataWith(['cover', new File([], '')])).cleanedData, expected);
  assert.deepEqual(Upload['~standard'].validate(dataWith()), { value: expected });
  const blob = new Blob(['{"a":1}'], { type: 'application/json' });
  const { cover, meta } = (await new Upload(dataWith(['cover', blob], ['meta', blob])).validate()).cleanedData;
  assert.deepEqual([await cover.text(), meta], ['{"a":1}', { a: 1 }]);
  assertRefused(new Upload(new URLSearchParams('meta=1&meta[a]=2')), 400, 'parse_error');
});

test('sources: an envelope may be absent from a query, and from nothing else', async () => {
  const F = f.Form.define({ size: new f.IntegerField({ default: 10 }) }, { envelope: 'filter' });
  const read = (source, query = '') => F.createFromRequest(new Request(`${URL_BASE}${query}`), { source, params: {} });
  assert.deepEqual((await read('query')).cleanedData, { size: 10 });
  assert.deepEqual((await read('query', '?filter[size]=5')).cleanedData, { size: 5 });
  for (const source of ['body', 'param', 'header', 'cookie'])
    assert.equal((await read(source)).problem.errors[0].pointer, '#/filter');
});

test('flat keys: a list that is sent whole, as JSON, can have nothing beside it', () => {
  const F = Filter.extend({ rows: new f.FormFieldList({ form: Filter, required }) });
  const read = (query) => new F(new URLSearchParams(`id=1&${query}`));
  assert.deepEqual(read('tags=["a,b"]').cleanedData.tags, ['a,b']);
  assert.deepEqual(read('tags=[a],b&tags[]=c,d').cleanedData.tags, ['[a]', 'b', 'c,d']);
  for (const query of ['tags=["a,b"]&tags=c', 'rows=[{"id":1}]&rows[0][tags]=a'])
    assertRefused(read(query), 400, 'parse_error', /whole list as JSON/);
});

const readWith = (F, source, headers) => F.createFromRequest(new Request(URL_BASE, { headers }), { source });

test('sources: a header or a cookie has one name', async () => {
  const fields = { userId: new f.CharField({ required }), pageSize: new f.IntegerField({ required }) };
  const F = f.Form.define(fields, {
    mapping: { 'X-Verified-User': 'userId', '__Host-user': 'userId' },
    keyCase: 'snake',
  });
  assert.deepEqual((await readWith(F, 'header', { userid: 'root', pagesize: '1' })).cleanedData, {});
  assert.deepEqual((await readWith(F, 'cookie', { Cookie: 'userId=root; pageSize=1' })).cleanedData, {});
  assert.deepEqual((await readWith(F, 'header', { 'x-verified-user': 'ann' })).cleanedData, { userId: 'ann' });
  assert.deepEqual((await readWith(F, 'cookie', { Cookie: '__Host-user=ann; page_size=1' })).cleanedData, {
    userId: 'ann',
    pageSize: 1,
  });
});

test('sources: only a space or a tab is trimmed from a cookie, and raw UTF-8 reads alike everywhere', async () => {
  const F = f.Form.define({ h: new f.CharField({ strip: false }) });
  const cookie = async (Cookie) => (await readWith(F, 'cookie', { Cookie })).cleanedData.h;
  const asBytes = (text) => String.fromCharCode(...new TextEncoder().encode(text));
  assert.equal(await cookie('z=1; \u00a0h=other; h=good'), 'good');
  assert.equal(await cookie(asBytes('z=1; \u2003h=other;\th\t= good')), 'good');
  for (const text of ['Zoë', 'voilà']) {
    assert.deepEqual([await cookie(`h=${asBytes(text)}; z=\xff`), await cookie(`h=${text}`)], [text, text]);
    assert.equal((await readWith(F, 'header', { h: asBytes(text) })).cleanedData.h, text);
  }
});

test('sources: a header’s list is cut outside its quotes, and has no empty items', async () => {
  const F = f.Form.define({ h: new f.FieldList({ field: new f.CharField(), separator: ',', required }) });
  const list = async (h) => (await readWith(F, 'header', { h })).cleanedData.h;
  assert.deepEqual(await list('"p,q", , W/"r",'), ['"p,q"', 'W/"r"']);
  assert.deepEqual(await list('a;b="c\\",d", e'), ['a;b="c\\",d"', 'e']);
  assert.deepEqual([await list(', ,'), await list('["a,b"]')], [[], ['a,b']]);
});

test('sources: a header may have an HTTP date, and an offset in a query needs %2B', async () => {
  const F = f.Form.define({ at: new f.DateTimeField({ timeZone: 'Asia/Tokyo' }) });
  for (const at of ['Tue, 05 Mar 2024 10:00:00 GMT', 'Tuesday, 05-Mar-24 10:00:00 GMT', 'Tue Mar  5 10:00:00 2024'])
    assert.equal((await readWith(F, 'header', { at })).cleanedData.at.toISOString(), '2024-03-05T10:00:00.000Z');
  assert.deepEqual(codes(new F({ at: 'Tue, 05 Mar 2024 10:00:00 GMT' })), ['invalid@at']);
  const messageFor = (field, text) =>
    new (f.Form.define({ at: field }))(new URLSearchParams(`at=${text}`)).errors[0].message;
  for (const field of [new f.DateTimeField(), new f.SplitDateTimeField()])
    assert.include(messageFor(field, '2031-04-02T07:00:00+05:30'), '%2B');
  assert.include(messageFor(new f.DateTimeField({ inputFormats: ['%d.%m.%Y %H:%M%z'] }), '2.4.2031+07:00+0530'), '%2B');
  assert.include(messageFor(new f.DateField(), '2031-04-02T00:00:00+00:00'), '%2B');
  assert.notInclude(messageFor(new f.DateTimeField(), 'soon+05:30'), '%2B');
});

test('multipart: a body with bytes but no part is refused, and an empty form is not', async () => {
  const F = f.Form.define({ a: new f.CharField({ required }) });
  const headers = { 'Content-Type': 'multipart/form-data; boundary=b' };
  const send = (body) => F.createFromRequest(new Request(URL_BASE, { method: 'PATCH', headers, body }));
  const part = ['--b', 'Content-Disposition: form-data; name="a"', '', '1', '--b--', ''];
  for (const body of [part.join('\r'), part.join(' '), `--b--\r\n${part.join('\r\n')}`])
    assertRefused(await send(body), 400, 'parse_error', /No part/);
  for (const body of ['--b--', '\r\n--b--\r\n', '\ufeff--b--\n']) assert.deepEqual((await send(body)).cleanedData, {});
});
