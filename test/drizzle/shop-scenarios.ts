import { eq, sql } from 'drizzle-orm';
import { InlineFormSet, ModelForm, modelFormSet } from '../../src/drizzle/index.ts';
import {
  CharField,
  FieldList,
  FormDefinitionError,
  ModelMultipleChoiceField,
  RegexField,
  ValidationError,
} from '../../src/index.ts';
import { codes } from '../support/forms.ts';
import { assert, errorOf } from '../support/harness.ts';
import { refusalOf } from './runner.ts';
import { ANN, BOB } from './shop-schema.ts';

/** The forms of a schema without foreign keys. */
export function shopForms({ customers, orders, items, labels, orderLabels, scope }, verbatim) {
  const Item = ModelForm.define(items, { fields: '__all__', references: { orderId: orders.id }, verbatim });
  const link = { through: orderLabels, to: labels, references: { orderId: orders.id, labelId: labels.id } };
  const Order = ModelForm.define(orders, {
    fields: '__all__',
    scope,
    verbatim,
    references: { customerId: customers.id },
    manyToMany: { labels: { ...link, toFieldName: 'name', create: true, required: false, maxLength: 3 } },
    overrides: { items: new InlineFormSet({ form: Item, required: false }) },
  });
  return { Item, Order, link };
}

export function shopScenarios(scenario, schema, dialect) {
  const { customers, orders, items, labels, orderLabels, parcels, scope } = schema;
  const { Order, link } = shopForms(schema);
  const order = (more) => ({ customerId: ANN, total: '12.5', items: [{ name: 'tea' }], labels: ['Rock'], ...more });
  const whole = async (db, { id }) => ({
    ...(await db.select().from(orders).where(eq(orders.id, id)))[0],
    items: await db.select().from(items).where(eq(items.orderId, id)).orderBy(items.name),
    labels: (
      await db.select().from(orderLabels).innerJoin(labels, eq(labels.id, orderLabels.labelId)).orderBy(labels.name)
    ).flatMap((row) => (row.order_labels.orderId === id ? [row.labels] : [])),
  });

  scenario('custom types have the rules of their SQL types, and undeclared keys are looked up', async ({ errors }) => {
    assert.deepEqual(await errors(Order, order({ id: 'x'.repeat(49), total: '0.001', labels: [...'abcd'] })), [
      'max_length@id',
      'max_decimal_places@total',
      'max_length@labels',
    ]);
    for (const customerId of [BOB, ANN.replace(/1$/, '9'), 'nope'])
      assert.deepEqual(await errors(Order, order({ customerId })), ['invalid_choice@customerId']);
    const Unscoped = ModelForm.define(orders, {
      fields: ['customerId'],
      references: { customerId: customers.id },
      overrides: { customerId: new CharField() },
    });
    assert.deepEqual(await errors(Unscoped, { customerId: BOB }), []);
    assert.deepEqual(await errors(Unscoped, { customerId: ANN.replace(/1$/, '9') }), ['invalid_choice@customerId']);
  });

  for (const verbatim of [false, true]) {
    scenario(`create, serialize, PUT and PATCH${verbatim ? ', verbatim' : ''}`, async ({ db, save, execute }) => {
      const F = shopForms(schema, verbatim).Order;
      const note = verbatim ? '' : 'a';
      const created = await save(F, order({ note, items: [{ name: verbatim ? ' tea ' : 'tea' }, { name: 'urn' }] }));
      const stamp = dialect === 'sqlite' ? 1_700_000_000_123 : "'2024-01-02 03:04:05.123999'";
      await execute(`update orders set created_at = ${stamp}`);
      const exact = () => db.select({ at: sql`cast(created_at as char(40))` }).from(orders);
      const [before, at] = [await whole(db, created), await exact()];
      const sent = F.serialize(before);
      assert.deepInclude(sent, { id: created.id, customerId: ANN, note, labels: ['Rock'] });

      await save(F, sent, { instance: before });
      const after = await whole(db, created);
      assert.isAbove(after.updatedAt, before.updatedAt);
      assert.deepEqual([{ ...after, updatedAt: 0 }, await exact()], [{ ...before, updatedAt: 0 }, at]);

      const edited = F.serialize(after);
      edited.items[1].name = 'vat';
      await save(F, { ...edited, note: 'put' }, { instance: after });
      const put = await whole(db, created);
      assert.deepEqual([put.note, put.items[0], put.items[1].name], ['put', after.items[0], 'vat']);
      assert.isAbove(put.items[1].updatedAt, after.items[1].updatedAt);

      const updatedAt = '2001-02-03T04:05:06.000Z';
      const patched = await save(F, { total: null, updatedAt }, { instance: put, partial: true });
      assert.deepInclude(patched, { note: 'put', total: null, updatedAt: new Date(updatedAt) });
    });
  }

  scenario('a change of links or children alone runs the parent’s $onUpdate', async ({ db, save }) => {
    let instance = await whole(db, await save(Order, order()));
    const [{ id }] = instance.items;
    for (const [data, runs] of [
      [{ labels: ['Rock'], items: [{ id, name: 'tea' }] }, false],
      [{ labels: ['Rock', 'new'] }, true],
      [{ labels: [] }, true],
      [{ items: [{ id, name: 'rum' }] }, true],
      [{ items: [{ name: 'gin' }] }, true],
      [{ items: [{ id, DELETE: true }] }, true],
    ]) {
      const saved = await save(Order, data, { instance, partial: true });
      assert.equal(saved.updatedAt > instance.updatedAt, runs, JSON.stringify(data));
      instance = await whole(db, instance);
      assert.deepEqual(saved.updatedAt, instance.updatedAt);
    }
    const [row] = await save(modelFormSet(Order), [{ id: instance.id, labels: ['Rock'] }], { partial: true });
    assert.isAbove(row.updatedAt, instance.updatedAt);
  });

  scenario('a disabled field is written only if the program changes it', async ({ db, form, save }) => {
    const F = ModelForm.define(orders, {
      fields: ['total'],
      overrides: { note: new CharField({ disabled: true, default: 'First', convert: (text) => text.toLowerCase() }) },
    });
    const instance = await (await form(F, {})).save({ values: { shop: 'a' } });
    assert.equal(instance.note, 'first');
    class Checked extends F {
      clean() {}
    }
    class Changed extends F {
      cleanNote = (note) => `${note}!`;
    }
    await db.update(orders).set({ note: 'newer' });
    for (const each of [F, Checked]) {
      const stale = { ...instance, note: ' Stale ' };
      assert.equal((await save(each, { total: '1', note: 'x' }, { instance: stale })).note, 'newer');
    }
    assert.equal((await save(Changed, {}, { instance })).note, 'first!');
    assert.equal((await save(F, {}, { instance, initial: { note: 'given' } })).note, 'given');
    const assigned = await form(F, {}, { instance });
    assigned.cleanedData.note = 'assigned';
    assert.equal((await assigned.save()).note, 'assigned');
  });

  scenario('the database says which names are equal', async ({ db, save, rows, form }) => {
    const first = await save(Order, order({ labels: ['rock', 'ska', 'SKA'] }));
    const namesOf = async (row) => (await whole(db, row)).labels.map(({ name }) => name);
    assert.deepEqual(await namesOf(first), ['Rock', 'ska']);
    const late = await form(Order, order({ labels: ['dub', 'ROCK', 'Rock'] }));
    await save(modelFormSet(Order), [order({ labels: ['Dub'] }), order({ labels: ['DUB', 'jazz'] })]);
    assert.deepEqual(await namesOf(await late.save()), ['Dub', 'Rock']);
    assert.lengthOf(await rows(labels), 5);
    const Choosing = ModelForm.define(orders, {
      fields: [],
      scope,
      manyToMany: { labels: { ...link, toFieldName: 'name' } },
    });
    assert.deepEqual(await namesOf(await save(Choosing, { labels: ['rock', 'Rock', 'Ska'] })), ['Rock', 'ska']);
    assert.deepEqual(codes(await form(Choosing, { labels: ['rock', 'pop'] })), ['invalid_choice@labels']);
  });

  // The schema's keys ignore letter case, but for PostgreSQL's.
  if (dialect !== 'pg') {
    scenario('a link that spells its keys in another way is kept or removed', async ({ save, rows, execute }) => {
      const instance = await save(Order, order({ id: 'ord' }));
      await execute("update order_labels set order_id = 'ORD', label_id = 'L1'");
      await save(Order, { labels: ['Rock'] }, { instance, partial: true });
      assert.deepEqual(await rows(orderLabels), [{ orderId: 'ORD', labelId: 'L1' }]);
      await save(Order, { labels: [] }, { instance, partial: true });
      assert.deepEqual(await rows(orderLabels), []);
    });
  }

  scenario('scope: a key is checked however it has got there', async ({ db, form, errors, rows }) => {
    const define = (options) =>
      ModelForm.define(orders, {
        fields: ['customerId'],
        scope,
        references: { customerId: customers.id },
        manyToMany: { labels: { ...link, required: false } },
        ...options,
      });
    const idsAlone = () => db.select({ id: labels.id }).from(labels);
    for (const field of [
      new FieldList({ field: new CharField() }),
      new ModelMultipleChoiceField({ queryset: idsAlone }),
    ]) {
      const F = define({ overrides: { labels: field } });
      assert.deepEqual(await errors(F, { labels: ['l1', 'l2'] }), ['invalid_choice@labels']);
      assert.deepEqual(await errors(F, { labels: ['l1'] }), []);
    }
    const Plain = define({});
    class Hooked extends Plain {
      cleanLabels = () => [{ id: 'l2' }];
      cleanCustomerId = () => BOB;
    }
    assert.deepEqual(await errors(Hooked, { customerId: ANN, labels: ['l1'] }), [
      'invalid_choice@customerId',
      'invalid_choice@labels',
    ]);
    for (const commit of [true, false]) {
      const valid = await form(Plain, {});
      assert.instanceOf(await errorOf(() => valid.save({ commit, values: { customerId: BOB } })), ValidationError);
    }
    const changed = await form(Plain, { labels: ['l1'] });
    changed.cleanedData.labels[0].id = 'l2';
    assert.deepEqual(await refusalOf(changed), ['invalid_choice@labels']);
    assert.deepEqual([await rows(orders), await rows(orderLabels)], [[], []]);

    const theirs = await (await form(Plain, { labels: ['l2'] }, { extras: { shop: 'b' } })).save();
    const Orders = modelFormSet(Plain, { canDelete: true, queryset: () => db.select({ id: orders.id }).from(orders) });
    assert.deepEqual(await errors(Orders, [{ id: theirs.id, DELETE: true }]), ['invalid_choice@0.id']);
    const unawaited = new (modelFormSet(Plain, { canDelete: true, queryset: [{ id: theirs.id }] }))(
      [{ id: theirs.id, DELETE: true }],
      { extras: { db } },
    );
    assert.isTrue(unawaited.isValid());
    await unawaited.save();
    assert.deepEqual([(await rows(orders)).length, (await rows(orderLabels)).length], [1, 1]);
  });

  const tagged = new RegexField({ regex: /^n\d{1,9}$/, strip: true });
  const fieldFor = (column) => (column === parcels.id || column === parcels.size ? tagged : undefined);

  scenario(
    'fieldFor gives a field to a type that maps its values, and the column says if it may be absent',
    async ({ save, errors }) => {
      const error = await errorOf(() => ModelForm.define(parcels, { fields: ['size'] }));
      assert.instanceOf(error, FormDefinitionError);
      assert.match(error.message, /parcels\.size .* fieldFor/);
      const F = ModelForm.define(parcels, {
        fields: ['id', 'size'],
        fieldFor,
        errorMessages: { size: { invalid: 'No.' } },
      });
      assert.deepEqual(await errors(F, { size: '7' }), ['required@id', 'invalid@size']);
      assert.equal(new F({ size: '7' }, { partial: true }).errors[0].message, 'No.');
      const instance = await save(F, { id: 'n1', size: 'n7' });
      assert.deepEqual(F.serialize(instance), { id: 'n1', size: 'n7' });
      for (const size of [null, '', ' '])
        assert.isNull((await save(F, { size }, { instance, partial: true })).size, JSON.stringify(size));
      const Sizes = ModelForm.define(parcels, { fields: ['size'], readOnly: ['id'], fieldFor });
      assert.deepEqual(Sizes.serialize(await save(Sizes, { id: 'n5', size: 'n2' }, { instance })), {
        id: 'n1',
        size: 'n2',
      });
      assert.deepEqual(await errors(modelFormSet(Sizes), [{ id: 'n1' }, { id: 7 }]), ['invalid_choice@1.id']);
    },
  );

  scenario('an inline child with a custom key is edited', async ({ db, save, rows, errors }) => {
    const instance = await save(Order, order());
    await db.insert(parcels).values({ id: 'n1', orderId: instance.id, n: 1 });
    for (const [n, options] of [
      [2, { fieldFor }],
      [3, {}],
    ]) {
      const form = ModelForm.define(parcels, { fields: ['n'], references: { orderId: orders.id }, ...options });
      const F = ModelForm.define(orders, {
        fields: [],
        overrides: { parcels: new InlineFormSet({ form, canDelete: false }) },
      });
      for (const id of [3, 'nx'])
        assert.deepEqual(await errors(F, { parcels: [{ id }] }, { instance }), ['invalid_choice@parcels.0.id']);
      await save(F, { parcels: [{ id: 'n1', n }] }, { instance });
      assert.deepEqual(await rows(parcels), [{ id: 'n1', orderId: instance.id, size: null, n }]);
    }
  });

  scenario('a column that cannot be null, and is no field, is the program’s error', async ({ save, rows }) => {
    const error = await errorOf(() => save(ModelForm.define(orders, { fields: ['note'] }), {}));
    assert.instanceOf(error, FormDefinitionError);
    assert.match(error.message, /orders\.shop .* values/);
    const Nameless = ModelForm.define(items, { fields: [], references: { orderId: orders.id } });
    const F = Order.extend({ items: new InlineFormSet({ form: Nameless }) });
    assert.match((await errorOf(() => save(F, order()))).message, /items\.name /);
    const Creating = ModelForm.define(orders, {
      fields: ['shop'],
      manyToMany: { labels: { ...link, toFieldName: 'name', create: true } },
    });
    assert.match((await errorOf(() => save(Creating, { shop: 'a', labels: ['new'] }))).message, /labels\.shop /);
    assert.deepEqual(await rows(orders), []);
  });
}
