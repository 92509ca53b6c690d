import * as f from '../../../src/index.ts';
import { codes, json, post, urlEncoded } from '../../support/forms.ts';
import { assert, test } from '../../support/harness.ts';

class Song extends f.Form.define({ title: new f.CharField(), plays: new f.IntegerField({ default: 0 }) }) {
  cleanTitle(title) {
    return title + (this.extras.suffix ?? '');
  }
}

test('formSet: an array body, with limits and a clean() of the whole', async () => {
  class Songs extends f.formSet(Song, { minNum: 1, maxNum: 2 }) {
    clean() {
      if (this.cleanedData[0].title === this.cleanedData[1]?.title) this.addError([1, 'title'], 'Twice.');
    }
  }
  const extras = { suffix: '!' };
  for (const request of [json([{ title: 'a' }]), urlEncoded('0[title]=a')]) {
    assert.deepEqual((await Songs.createFromRequest(request, { extras })).cleanedData, [{ title: 'a!', plays: 0 }]);
  }
  assert.deepEqual(new Songs([{ plays: 1 }, { title: 'a' }], { partial: true }).cleanedData, [
    { plays: 1 },
    { title: 'a' },
  ]);
  for (const [data, expected] of [
    [[], ['too_few_forms@$body']],
    [[{}, {}, {}], ['too_many_forms@$body']],
    [{ title: 'a' }, ['not_list@$body']],
    [null, ['not_list@$body']],
    [
      [5, {}],
      ['not_dict@0', 'required@1.title'],
    ],
    [[{ title: 'a' }, { title: 'a' }], ['invalid@1.title']],
  ]) {
    assert.deepEqual(codes(new Songs(data)), expected);
  }
  assert.deepEqual((await f.formSet(Song).createFromRequest(post(''))).cleanedData, []);
});

test('formSet: extend takes settings, and refuses fields and keys', () => {
  const Songs = f.formSet(Song);
  assert.equal(new (Songs.extend({}, { settings: { invalidStatus: 400 } }))([{}]).problem.status, 400);
  for (const args of [[{ a: new f.CharField() }], [{}, { envelope: 'items' }], [{}, { keyCase: 'snake' }]])
    assert.throws(() => Songs.extend(...args), f.FormDefinitionError, /no fields or keys of its own/);
});
