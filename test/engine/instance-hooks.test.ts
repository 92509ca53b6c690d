import { compile } from '../../src/compile/index.ts';
import * as f from '../../src/index.ts';
import { codes, json } from '../support/forms.ts';
import { assert, errorOf, test, tick } from '../support/harness.ts';

const refuse = () => {
  throw new f.ValidationError('No.', { code: 'hook' });
};
const base = () => f.Form.define({ año: new f.IntegerField() });

const WAYS = {
  'a property with a letter beyond ASCII': () =>
    class extends base() {
      cleanAño = refuse;
    },
  'Object.assign': () =>
    class extends base() {
      constructor(data, options) {
        super(data, options);
        Object.assign(this, { [['clean', 'Año'].join('')]: refuse });
      }
    },
  'a property that is not enumerable': () =>
    class extends base() {
      constructor(data, options) {
        super(data, options);
        Object.defineProperty(this, 'cleanAño', { value: refuse });
      }
    },
  'an arrow beside a constructor that copies the data': () =>
    class extends base() {
      cleanAño = () => refuse();
      constructor(data, options) {
        super({ ...data }, options);
      }
    },
  'an arrow beside a property that reads the extras': () =>
    class extends base() {
      owner = this.extras.user.id;
      cleanAño = (value) => (this.owner === 7 ? refuse() : value);
    },
};

// Forms are compiled while the module loads, which is when workerd allows it.
for (const [way, define] of Object.entries(WAYS)) {
  for (const prepare of [(form) => form, compile]) {
    const F = prepare(define());
    const Parent = prepare(
      f.Form.define({
        one: new f.FormField({ form: define() }),
        many: new f.FormFieldList({ form: define() }),
        lazy: new f.FormField({ form: () => F }),
        either: new f.UnionField({ discriminator: 'kind', forms: { a: define() } }),
      }),
    );
    test(`instance hooks: ${way}${prepare === compile ? ', compiled' : ''}`, async () => {
      const options = { extras: { user: { id: 7 } } };
      const data = { año: 1, kind: 'a' };
      assert.deepEqual(codes(new F(data, options)), ['hook@año']);
      assert.deepEqual(codes(await F.createFromRequest(json(data), options)), ['hook@año']);
      assert.equal(F['~standard'].validate(data, { libraryOptions: options }).issues[0].code, 'hook');
      assert.deepEqual(codes(new Parent({ one: data, many: [data], lazy: data, either: data }, options)), [
        'hook@one.año',
        'hook@many.0.año',
        'hook@lazy.año',
        'hook@either.año',
      ]);
    });
  }
}

test('instance hooks: each instance has its own, and none is made on trial', () => {
  let made = 0;
  class Item extends base() {
    constructor(data, options) {
      super(data, options);
      made++;
      if (data.año === 2) this.clean = refuse;
    }
  }
  const F = f.Form.define({ v: new f.FormFieldList({ form: Item }) });
  assert.deepEqual(codes(new F({ v: [{ año: 1 }, { año: 2 }, { año: 3 }] })), ['hook@v.1.$body']);
  assert.equal(made, 3);
  assert.deepEqual(codes(Object.assign(new Item({ año: 1 }), { cleanAño: refuse })), ['hook@año']);
});

test('instance hooks: a misspelt one is a definition error, and other properties are left alone', () => {
  class Wrong extends base() {
    cleanAno = refuse;
  }
  assert.throws(() => new Wrong({ año: 1 }).isValid(), f.FormDefinitionError, 'cleanAno');
  class Fine extends base() {
    cleanCount = 3;
    helper = new f.CharField();
  }
  assert.isTrue(new Fine({ año: 1 }).isValid());
});

test('instance hooks: a nested form’s properties see the call', async () => {
  class Inner extends base() {
    seen = [this.extras.user, this.locale, this.settings.timeZone, this.request.method];
    clean() {
      return this.seen;
    }
  }
  const options = { extras: { user: 7 }, locale: 'de', settings: { timeZone: 'Asia/Tokyo' } };
  const F = f.Form.define({ v: new f.FormField({ form: Inner }) });
  const form = await F.createFromRequest(json({ v: { año: 1 } }), options);
  assert.deepEqual(form.cleanedData.v, [7, 'de', 'Asia/Tokyo', 'POST']);
});

test('instance hooks: a nested form stays partial if its constructor drops the options', () => {
  class Inner extends base() {
    constructor(data) {
      super(data);
    }
  }
  const F = f.Form.define({ v: new f.FormField({ form: Inner, partial: true }) });
  assert.deepEqual(new F({ v: {} }).cleanedData, { v: {} });
});

test('instance hooks: fields as properties of a form that declares none point to Form.define', async () => {
  class F extends f.Form {
    name = new f.CharField();
  }
  class Static extends f.Form {
    static fields = { name: new f.CharField() };
  }
  const Parent = f.Form.define({ v: new f.FormField({ form: F }) });
  for (const use of [
    () => new F({}).isValid(),
    () => F.createFromRequest(json({})),
    () => new Parent({ v: {} }).isValid(),
    () => new Static({}).isValid(),
  ]) {
    const error = await errorOf(use);
    assert.instanceOf(error, f.FormDefinitionError);
    assert.match(error.message, /"(name|fields)".*Form\.define/);
  }
});

for (const prepare of [(form) => form, compile]) {
  const F = prepare(
    class extends f.Form.define({ title: new f.CharField(), year: new f.IntegerField() }) {
      cleanTitle() {
        return this.cleanedData.title.toUpperCase();
      }
      async cleanYear() {
        await tick();
        return this.cleanedData.year > 0 ? this.cleanedData.year : refuse();
      }
    },
  );
  test(`hooks: one finds its own value in cleanedData${prepare === compile ? ', compiled' : ''}`, async () => {
    assert.deepEqual((await new F({ title: ' a ', year: '7' }).validate()).cleanedData, { title: 'A', year: 7 });
    assert.deepEqual((await new F({ title: 'a', year: 0 }).validate()).partialData, { title: 'A' });
  });
}

const hidden = (name, value) => ({ [name]: { value, writable: true, configurable: true } });

const LATE_WAYS = {
  assignment: (F, name) => Object.assign(F.prototype, { [name]: refuse }),
  defineProperty: (F, name) => Object.defineProperties(F.prototype, hidden(name, refuse)),
  'defineProperty on a parent': (F, name) =>
    Object.defineProperties(Object.getPrototypeOf(F.prototype), hidden(name, refuse)),
  'a new parent': (F, name) =>
    Object.setPrototypeOf(F.prototype, Object.create(Object.getPrototypeOf(F.prototype), hidden(name, refuse))),
};

for (const [way, add] of Object.entries(LATE_WAYS)) {
  for (const [name, path] of [
    ['cleanAño', 'año'],
    ['clean', '$body'],
  ]) {
    // A Worker generates code only at start-up.
    const classes = [class extends base() {}, compile(class extends base() {})];

    test(`instance hooks: ${name} runs if the class gets it after its first use, by ${way}`, () => {
      for (const Late of classes) {
        const List = f.Form.define({ all: new f.FormFieldList({ form: Late }) });
        const all = [{ año: 1 }, { año: 2 }];
        assert.isTrue(new List({ all }).isValid());
        add(Late, name);
        assert.deepEqual(codes(new Late({ año: 1 })), [`hook@${path}`]);
        assert.deepEqual(codes(new List({ all })), [`hook@all.0.${path}`, `hook@all.1.${path}`]);
      }
    });
  }
}

test('instance hooks: an item whose constructor gives it another class has the hooks of that class', () => {
  class Item extends base() {
    constructor(data, options) {
      super(data, options);
      if (data.año === 2) Object.setPrototypeOf(this, Checked.prototype);
    }
  }
  class Checked extends Item {
    cleanAño() {
      refuse();
    }
  }
  const List = f.Form.define({ all: new f.FormFieldList({ form: Item }) });
  assert.deepEqual(codes(new List({ all: [{ año: 1 }, { año: 2 }, { año: 3 }] })), ['hook@all.1.año']);
});

test('hooks: data in a property is not taken for a stray field, whatever its keys', () => {
  class Keeping extends f.Form.define({}) {
    sent = { a: { $rules: 1 } };
  }
  assert.isTrue(new Keeping({}).isValid());
});
