import * as f from '../../src/index.ts';
import { assertRefused, bytes, codes, formData, plain, post, URL_BASE, urlEncoded } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';

const required = false;
const Song = f.Form.define(
  { title: new f.CharField(), tags: new f.FieldList({ field: new f.CharField(), required }) },
  { mapping: { name: 'title' } },
);
const Album = f.Form.define(
  {
    title: new f.CharField({ required }),
    'a.b': new f.CharField({ required }),
    year: new f.IntegerField({ required }),
    live: new f.BooleanField({ required }),
    discs: new f.EnumField({ enum: [1, 2], required }),
    genres: new f.FieldList({ field: new f.CharField(), required }),
    hit: new f.FormField({ form: Song, required }),
    songs: new f.FormFieldList({ form: Song, required }),
    counts: new f.DictionaryField({ valueField: new f.IntegerField(), required }),
    cover: new f.FileField({ required }),
    at: new f.SplitDateTimeField({ required }),
    pick: new f.UnionField({ discriminator: 't', forms: { song: Song }, required }),
    sides: new f.MultipleChoiceField({ choices: ['a', 'b'], required }),
  },
  { strict: true },
);

const senders = {
  query: (text) => Album.createFromRequest(new Request(`${URL_BASE}?${text}`), { source: 'query' }),
  'URL-encoded': (text) => Album.createFromRequest(urlEncoded(text)),
  multipart: (text) => Album.createFromRequest(formData(new URLSearchParams(text))),
};

const cases = {
  'title=a+b%20%C5%BE=100%&a.b=c&year=1979&live=on&discs=2&other[x]=1&other=2': {
    title: 'a b ž=100%',
    'a.b': 'c',
    year: 1979,
    live: true,
    discs: 2,
  },
  'live=0&live=on': { live: true },
  'title&year=&genres=&cover=': { title: '', year: null, genres: [] },
  'genres=rock&sides=a': { genres: ['rock'], sides: ['a'] },
  'genres=rock&genres=punk&sides[]=a': { genres: ['rock', 'punk'], sides: ['a'] },
  'genres[]=rock&genres[]=punk': { genres: ['rock', 'punk'] },
  'genres[99999999999999]=c&genres[10]=b&genres.2=a': { genres: ['a', 'b', 'c'] },
  'genres=[draft] rock': { genres: ['[draft] rock'] },
  'genres=["a","b"]&hit={"name":"x"}': { genres: ['a', 'b'], hit: { title: 'x' } },
  'hit.name=x&hit[tags]=t': { hit: { title: 'x', tags: ['t'] } },
  'songs[0][name]=x&songs[1].name=y&songs.1.tags[]=t': { songs: [{ title: 'x' }, { title: 'y', tags: ['t'] }] },
  'songs[][name]=x&songs[][tags][]=t&songs[][tags][]=u&songs[][name]=y': {
    songs: [{ title: 'x', tags: ['t', 'u'] }, { title: 'y' }],
  },
  'songs={"name":"x"}&songs={"name":"y"}': { songs: [{ title: 'x' }, { title: 'y' }] },
  'songs={"name":"x"}': { songs: [{ title: 'x' }] },
  'counts[a.b]=1&counts[0]=2': { counts: { 'a.b': 1, 0: 2 } },
  'at[1]=07:30&at[0]=2006-01-10': { at: '2006-01-10T07:30:00.000Z' },
  'pick[name]=x&pick[tags]=t&pick[t]=song': { pick: { t: 'song', title: 'x', tags: ['t'] } },
  'at[1]=07:30': ['invalid_date@at'],
  'year=1&year=2&live=maybe&genres[x]=1&hit=x': ['invalid@year', 'invalid@live', 'not_list@genres', 'not_dict@hit'],
  'hit=x&hit[name]=y': ['parse_error@$body'],
  'hit={"name":': ['parse_error@$body'],
};

for (const [name, send] of Object.entries(senders)) {
  test(`flat keys: ${name} is shaped by the declared fields`, async () => {
    for (const [text, expected] of Object.entries(cases)) {
      const form = await send(text);
      assert.deepEqual(form.isValid() ? plain(form.cleanedData) : codes(form), expected, text);
    }
  });
}

test('flat keys: broken text is refused, and a declared charset is used', async () => {
  assertRefused(await senders.query('title=%E9'), 400, 'parse_error', /UTF-8/);
  assertRefused(await senders['URL-encoded']('title=%E9'), 400, 'parse_error', /UTF-8/);
  const form = await Album.createFromRequest(
    post('title=%9E', 'application/x-www-form-urlencoded; charset=windows-1250'),
  );
  assert.equal(form.cleanedData.title, 'ž');
});

const part = (name, rest, ...content) =>
  bytes(`--b\r\nContent-Disposition: form-data; name="${name}"${rest}\r\n\r\n`, ...content, '\r\n');
const multipart = (...parts) => Album.createFromRequest(post(bytes(...parts), 'multipart/form-data; boundary="b"'));

test('multipart: files, JSON parts, charsets and an untouched file input', async () => {
  const { cleanedData } = await multipart(
    'preamble\r\n',
    part('title', '\r\ncontent-type: text/plain; charset=windows-1250', [0x9e]),
    part('hit', '; filename="hit.json"\r\nContent-Type: application/json', '{"name":"x"}'),
    part('cover', '; filename="C:\\dir\\ž%22.bin"\r\nContent-Type: a/b', '\r\n--\r\n', [255]),
    '--b--\r\n',
  );
  assert.deepInclude(cleanedData, { title: 'ž', hit: { title: 'x' } });
  assert.include(cleanedData.cover, { name: 'ž".bin', type: 'a/b', size: 7 });
  assert.deepEqual(
    (await multipart(part('cover', '; filename=""\r\nContent-Type: application/octet-stream'), '--b--')).cleanedData,
    {},
  );
  assert.deepEqual(codes(await multipart(part('cover', '; filename="a"'), '--b--')), ['empty@cover']);
  assert.deepEqual((await multipart('--b--\r\n')).cleanedData, {});
});

test('multipart: broken bodies', async () => {
  for (const parts of [[part('title', '', 'x')], ['x'], ['--b\r\n\r\nx\r\n--b--'], ['--b\r\nx\r\n--b--']])
    assertRefused(await multipart(...parts), 400, 'parse_error', /multipart/);
  assertRefused(await multipart(part('title', '', [0xe9]), '--b--'), 400, 'parse_error', /UTF-8/);
  assertRefused(await Album.createFromRequest(post('x', 'multipart/form-data')), 400, 'parse_error');
});
