import * as f from '../../src/index.ts';
import { assert, errorOf, test } from '../support/harness.ts';

const rows = [{ id: 1, name: 'a' }];
const Inner = f.Form.define({ a: new f.CharField() });
const Album = f.Form.define({
  title: new f.CharField(),
  email: new f.EmailField(),
  note: new f.CharField({ required: false }),
  inner: new f.FormField({ form: Inner }),
  list: new f.FormFieldList({ form: Inner }),
  file: new f.FileField(),
  many: new f.ModelMultipleChoiceField({ queryset: rows }),
});
const data = { title: 't', email: 'a@b.cz', inner: { a: 'x' }, list: [{ a: 'x' }], file: 'AAAA', many: [1] };
const alias = (propertyName) => new f.AliasStrategy({ propertyName });

test('populate: assigns plain fields, and ignores nested forms, files and many rows', async () => {
  const target = { note: 'kept' };
  assert.strictEqual(await new Album(data).populate(target, { exclude: ['email'] }), target);
  assert.deepEqual(target, { note: 'kept', title: 't' });
  assert.match((await errorOf(() => new Album({}).populate({}))).message, /not valid/);
});

test('populate: a row is assigned under its key without the suffix', async () => {
  for (const [key, toFieldName] of [
    ['artist'],
    ['artist_id'],
    ['artistId'],
    ['artist_name', 'name'],
    ['artistName', 'name'],
  ]) {
    const F = f.Form.define({ [key]: new f.ModelChoiceField({ queryset: rows, toFieldName }) });
    assert.deepEqual(await new F({ [key]: toFieldName ? 'a' : 1 }).populate({}), { artist: rows[0] });
  }
});

test('populate: the most specific strategy wins', async () => {
  const keys = async (meta, settings?) =>
    Object.keys(await new (Album.extend({}, meta))(data, { settings }).populate({}));
  const settings = {
    populationStrategies: new Map([
      [f.Field, alias('any')],
      [f.EmailField, alias('set')],
      [f.FileField, f.BaseStrategy],
    ]),
  };
  assert.deepEqual(await keys({}, settings), ['any', 'set', 'file']);
  const fieldTypeStrategy = new Map([[f.CharField, alias('type')]]);
  assert.deepEqual(await keys({ fieldTypeStrategy }), ['type'], 'an EmailField is a CharField');
  assert.deepEqual(await keys({ fieldTypeStrategy, fieldStrategy: { title: alias('own') } }, settings), [
    'own',
    'type',
    'file',
  ]);
  assert.deepEqual(await keys({}, { defaultPopulationStrategy: new f.IgnoreStrategy() }), []);
  const custom = {
    apply: async (field, target, key, value) => Object.assign(target, { [key]: [field.required, await value] }),
  };
  assert.deepEqual((await new (Album.extend({}, { fieldStrategy: { title: custom } }))(data).populate({})).title, [
    true,
    't',
  ]);
});

test('populate: a hook supplies the value, even where the default is to ignore', async () => {
  class F extends Album {
    async populateInner(target, value) {
      return `${target.title}${value.a}`;
    }
    populateEmail() {}
  }
  assert.deepEqual(await new F(data).populate({}), { title: 't', inner: 'tx' });
});

test('populate: no key changes a prototype', async () => {
  class F extends f.Form.define(
    { constructor: new f.AnyField(), a: new f.AnyField() },
    { fieldStrategy: { a: alias('__proto__') } },
  ) {
    clean() {
      return { ...this.cleanedData, ...JSON.parse('{"__proto__":{"polluted":1}}') };
    }
  }
  const target = await new F({ constructor: { prototype: { polluted: 1 } }, a: { polluted: 1 } }).populate({});
  assert.strictEqual(Object.getPrototypeOf(target), Object.prototype);
  assert.isUndefined(target.polluted);
});
