import * as f from '../../../src/index.ts';
import { toJsonSchema } from '../../../src/openapi/index.ts';
import { assert, test } from '../../support/harness.ts';

const snake = { keyCase: 'snake', unknownKeys: 'reject' };
const paying = (forms, discriminator = 'payType') => f.fieldForm(new f.UnionField({ discriminator, forms }));
const Bank = f.Form.define({ bankCode: new f.CharField() }, snake);
const Card = f.Form.define({ cardNo: new f.CharField() }, snake);
const withTag = (F) => F.extend({ payType: new f.CharField() });

for (const [name, forms] of Object.entries({
  undeclared: { card: Card, bank: Bank },
  declared: { card: withTag(Card), bank: withTag(Bank) },
})) {
  test(`union: a tag that is ${name} is renamed as any key is, in both directions`, () => {
    const F = paying(forms);
    const [sent, cleaned] = [
      { pay_type: 'card', card_no: '1' },
      { payType: 'card', cardNo: '1' },
    ];
    for (const data of [sent, new URLSearchParams(sent), cleaned, { ...sent, payType: 'bank' }])
      assert.deepEqual(new F(data).cleanedData, cleaned);
    assert.deepEqual(F.serialize(cleaned), sent);
    assert.hasAllKeys(toJsonSchema(F).oneOf[0].properties, sent);
    assert.hasAllKeys(F['~standard'].jsonSchema.output({ target: 'draft-07' }).oneOf[0].properties, cleaned);
    const pointers = (data) => new F(data).problem.errors.map(({ code, pointer }) => `${code} ${pointer}`);
    assert.deepEqual(pointers({}), ['required #/pay_type']);
    assert.deepEqual(pointers({ pay_type: 'cash', payType: 'card' }), ['invalid_choice #/pay_type']);
  });
}

test('union: each form may have its own key for the tag, and the union may name that key', () => {
  const Cash = f.Form.define({ payType: new f.CharField() }, { mapping: { how: 'payType' } });
  const F = paying({ card: Card, cash: Cash });
  assert.deepEqual(
    [new F({ how: 'cash' }).cleanedData, F.serialize({ payType: 'cash' })],
    [{ payType: 'cash' }, { how: 'cash' }],
  );
  assert.isFalse(new F({ how: 'card', card_no: '1' }).isValid());
  const ByKey = paying({ card: withTag(Card) }, 'pay_type');
  const sent = { pay_type: 'card', card_no: '1' };
  assert.deepEqual(ByKey.serialize(new ByKey(sent).cleanedData), sent);
  const Wrapped = paying({ card: withTag(Card).extend({}, { envelope: 'data' }) });
  assert.equal(new Wrapped({ pay_type: 'card', data: { pay_type: 'bank', card_no: '1' } }).cleanedData.payType, 'card');
});
