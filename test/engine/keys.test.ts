import { compile } from '../../src/compile/index.ts';
import * as f from '../../src/index.ts';
import { codes, json, jsonText, urlEncoded } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';

const text = () => new f.CharField();
const pointers = (form) => form.problem.errors.map(({ code, pointer }) => `${code} ${pointer}`);

test('keyCase: it names the keys as a mapping would, and mapping wins', () => {
  const fields = { releasedOn: text(), userID: text(), HTMLBody: text(), line2Text: text(), has_award: text() };
  const data = Object.fromEntries(Object.keys(fields).map((name) => [name, 'a']));
  const keysFor = (meta) => Object.keys(f.Form.define(fields, meta).serialize(data));
  assert.deepEqual(keysFor({ keyCase: 'snake' }), ['released_on', 'user_id', 'html_body', 'line2_text', 'has_award']);
  assert.deepEqual(keysFor({ keyCase: 'pascal', mapping: { day: 'releasedOn' } }), [
    'day',
    'UserID',
    'HTMLBody',
    'Line2Text',
    'HasAward',
  ]);
  const F = f.Form.define({ releasedOn: text() }, { keyCase: 'snake' }).extend({ soldBy: text() });
  assert.deepEqual(new F({ released_on: 'a', soldBy: 'b' }).cleanedData, { releasedOn: 'a', soldBy: 'b' });
  assert.deepEqual(pointers(new F({})), ['required #/released_on', 'required #/sold_by']);
  assert.throws(
    () => new (f.Form.define({ aB: text(), a_b: text() }, { keyCase: 'snake' }))({}),
    f.FormDefinitionError,
  );
  assert.throws(() => f.Form.define({}, { keyCase: 'kebab' }), f.FormDefinitionError);
});

for (const prepare of [(form) => form, compile]) {
  const Album = prepare(
    class extends f.Form.define({ title: text() }, { envelope: 'album', unknownKeys: 'reject' }) {
      clean() {
        if (this.cleanedData.title === 'x') throw new f.ValidationError('No.');
      }
    },
  );
  test(`envelope: requests, pointers and responses${prepare === compile ? ', compiled' : ''}`, async () => {
    const sent = { album: { title: 'a' } };
    for (const form of [
      new Album(sent),
      await Album.createFromRequest(json(sent)),
      await Album.createFromRequest(urlEncoded('album[title]=a')),
    ]) {
      assert.deepEqual([form.cleanedData, form.dirty, form.changedData], [{ title: 'a' }, ['title'], ['title']]);
    }
    assert.deepEqual(Album.serialize({ title: 'a' }), sent);
    for (const [data, expected] of [
      [{ album: { other: 1 } }, ['required #/album/title', 'unknown_field #/album/other']],
      [{}, ['required #/album']],
      [{ ...sent, title: 'b' }, ['unknown_field #/title']],
      [{ album: [] }, ['not_dict #/album']],
      [[], ['not_dict #']],
      [{ album: { title: 'x' } }, ['invalid #/album']],
    ]) {
      assert.deepEqual(pointers(new Album(data)), expected);
    }
    assert.deepEqual(codes(new Album({}, { partial: true })), ['required@$body']);
    assert.deepEqual(pointers(await Album.createFromRequest(jsonText('{'))), ['parse_error #']);
    assert.deepEqual(pointers(new (f.formSet(Album))([sent, { album: {} }])), ['required #/1/album/title']);
  });
}

test('keys: those that every function has are read as any other, in a compiled form too', () => {
  const sent = { name: 'a', length: 'b', call: 'c', caller: 'd', toString: 'e' };
  for (const prepare of [(form) => form, compile]) {
    const F = prepare(f.Form.define(Object.fromEntries(Object.keys(sent).map((key) => [key, text()]))));
    assert.deepEqual(new F(sent).cleanedData, sent);
    assert.deepEqual(
      codes(new F({})),
      Object.keys(sent).map((key) => `required@${key}`),
    );
  }
});

test('keys: a field may be named _, or take the mapped key of one that extend has removed', () => {
  class Blank extends f.Form.define({ _: new f.CharField() }, { keyCase: 'pascal' }) {
    clean() {
      return { _: `${this.cleanedData._}!` };
    }
  }
  assert.deepEqual(Blank.serialize(new Blank({ _: 'a' }).cleanedData), { _: 'a!' });
  const Mapped = f.Form.define({ title: new f.CharField() }, { mapping: { full_name: 'title' }, keyCase: 'snake' });
  for (const name of ['full_name', 'fullName']) {
    const F = Mapped.extend({ title: null, [name]: new f.CharField() });
    assert.deepEqual(new F({ full_name: 'a' }).cleanedData, { [name]: 'a' });
  }
});
