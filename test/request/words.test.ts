import * as f from '../../src/index.ts';
import { assertRefused, codes, formData, outcome, plain, table, URL_BASE, urlEncoded } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';

const required = false;
const Line = f.Form.define({ name: new f.CharField() });
const Search = f.Form.define({
  ok: new f.BooleanField({ required }),
  maybe: new f.NullBooleanField({ required }),
  extra: new f.JSONField({ required }),
  any: new f.AnyField({ required }),
  lines: new f.FormFieldList({ form: Line, required }),
  tags: new f.MultipleChoiceField({ choices: ['x', 'y'], required }),
  blanks: new f.MultipleChoiceField({ choices: ['', 'y'], required }),
  rows: new f.ModelMultipleChoiceField({ queryset: [{ id: 1 }], required }),
  counts: new f.DictionaryField({ valueField: new f.IntegerField(), required }),
  file: new f.FileField({ required, convert: (file) => file.text() }),
});
const Paged = f.Form.define({
  page: new f.IntegerField({ default: 1 }),
  sort: new f.CharField({ default: 'name' }),
  note: new f.CharField({ default: 'none', required }),
  tags: new f.MultipleChoiceField({ choices: ['x'], default: ['x'] }),
});

const query = (F, text) => F.createFromRequest(new Request(`${URL_BASE}?${text}`), { source: 'query' });
const senders = {
  query,
  'URL-encoded': (F, text) => F.createFromRequest(urlEncoded(text)),
  multipart: (F, text) => F.createFromRequest(formData(new URLSearchParams(text))),
};

const cases = {
  'ok=&ok=1': { ok: true },
  'ok=yes&maybe=No': { ok: true, maybe: false },
  'ok=off&maybe=perhaps': { ok: false, maybe: null },
  'ok=&ok=': { ok: null },
  'ok=true%0A': { ok: true },
  'ok=maybe': ['invalid@ok'],
  'ok=1&ok=maybe': ['invalid@ok'],
  'extra[rows][1]=y&extra[rows][0]=x&any[0][a]=z': { extra: { rows: ['x', 'y'] }, any: [{ a: 'z' }] },
  'extra[1]=x&any[0]=x&any[00]=y&counts[0]=1': { extra: { 1: 'x' }, any: { 0: 'x', '00': 'y' }, counts: { 0: 1 } },
  'lines[0]name=x&lines[1].name=y': { lines: [{ name: 'x' }, { name: 'y' }] },
  'lines[]name=x&lines[]name=y': { lines: [{ name: 'x' }, { name: 'y' }] },
  'tags[]=&tags[]=x&rows=&rows=1&blanks=&blanks=y': { tags: ['x'], rows: [{ id: 1 }], blanks: ['', 'y'] },
  'tags[]=': { tags: [] },
  'file=aGk=': { file: 'hi' },
  [`file=${'YWJj'.repeat(16)}`]: { file: 'abc'.repeat(16) },
  'file=data:;base64,YWJj': { file: 'abc' },
  'file=data:;base64,%20aGk=': { file: 'hi' },
  'file=data:;base64,Pj4%2B': { file: '>>>' },
  ...Object.fromEntries(
    [
      'null',
      'None',
      'Makefile',
      'a.txt',
      'Pj4+aGk=',
      'Pj4+'.repeat(16),
      'data:;base64,Pj4+',
      `data:;base64,${'Pj4+'.repeat(4)}aGk=`,
    ].map((text) => [`file=${text}`, ['invalid@file']]),
  ),
};

for (const [name, send] of Object.entries(senders)) {
  test(`words: ${name} is read as its sender means it`, async () => {
    for (const [text, expected] of Object.entries(cases)) {
      const form = await send(Search, text);
      assert.deepEqual(form.isValid() ? plain(form.cleanedData) : codes(form), expected, text);
    }
    assert.deepEqual((await send(Paged, 'page=&sort=+&note=&tags[]=')).cleanedData, {
      page: 1,
      sort: 'name',
      note: '',
      tags: ['x'],
    });
  });
}

test('words: in JSON, a blank is still required and an unknown boolean is still null', () => {
  assert.deepEqual(codes(new Paged({ page: '' })), ['required@page']);
  table(new f.BooleanField({ required }), [
    ['maybe', null],
    ['on', true],
    ['YES', true],
    ['off', false],
    ['no', false],
  ]);
  assert.deepEqual(Search['~standard'].validate({ ok: 'on' }), { value: { ok: true } });
  assert.equal(outcome(new f.BooleanField({ strict: true }), 'on'), '!invalid');
});

test('words: an undeclared key cannot fail a request, and a declared one names itself', async () => {
  for (const send of [query, senders['URL-encoded']]) {
    assert.deepEqual(
      (await send(Search, 'ok=1&utm_term=caf%E9&caf%E9=1&lines[0][name]=a&lines[0][x]=%FF')).cleanedData,
      { ok: true, lines: [{ name: 'a' }] },
    );
    assertRefused(await send(Search, 'counts[caf%E9]=1'), 400, 'parse_error', /UTF-8/);
  }
  assertRefused(await query(Search, 'any=caf%E9'), 400, 'parse_error', /^(?!.*Content-Type).*"any".*UTF-8/);
});

test('words: a URL-encoded body in UTF-16, and a checkbox that is blank twice', async () => {
  const utf16 = Uint8Array.from([0xff, 0xfe, ...[...'any=%C5%BE'].flatMap((char) => [char.charCodeAt(0), 0])]);
  assert.deepEqual((await Search.createFromRequest(urlEncoded(utf16))).cleanedData, { any: 'ž' });
  assert.deepEqual((await query(f.Form.define({ ok: new f.BooleanField({ default: true }) }), 'ok=&ok=')).cleanedData, {
    ok: true,
  });
});

test('words: PHP’s empty array is an empty dictionary', () => {
  const valueField = new f.IntegerField();
  assert.deepEqual(outcome(new f.DictionaryField({ valueField, required }), []), {});
  assert.equal(outcome(new f.DictionaryField({ valueField }), []), '!required');
  assert.equal(outcome(new f.DictionaryField({ valueField, required, strict: true }), []), '!not_dict');
});
