import * as f from '../../src/index.ts';
import { assertRefused, codes, json, URL_BASE } from '../support/forms.ts';
import { assert, errorOf, test } from '../support/harness.ts';

const refuse = () => {
  throw new f.ValidationError('No.', { code: 'hook' });
};
const Member = f.Form.define({
  n: new f.IntegerField({ required: false }),
  role: new f.CharField({ default: 'user' }),
});

const FORGETFUL = {
  'no options': class extends Member {
    constructor(data) {
      super(data);
      this.early = [this.extras, this.settings];
    }
  },
  'only options of its own': class extends Member {
    constructor(data) {
      super(data, { locale: 'en' });
    }
  },
};

for (const [what, F] of Object.entries(FORGETFUL)) {
  test(`constructors: the call’s options count if one passes on ${what}`, async () => {
    const extras = { user: 1 };
    const patch = await F.createFromRequest(json({ n: 1 }), { partial: true, extras, initial: { n: 1 } });
    assert.deepEqual([patch.cleanedData, patch.changedData], [{ n: 1 }, []]);
    assert.equal(patch.extras, extras);
    const query = await F.createFromRequest(new Request(`${URL_BASE}?n=junk`), { source: 'query' });
    assert.deepEqual(codes(query), ['invalid@n']);
    const limited = await F.createFromRequest(json({ n: 1111111 }), { settings: { maxBodyBytes: 3 } });
    assertRefused(limited, 413, 'body_too_large');
    assert.deepEqual(F['~standard'].validate({ n: 1 }, { libraryOptions: { partial: true } }), { value: { n: 1 } });
  });
}

test('constructors: an option that one sets wins over the call’s', async () => {
  class Whole extends Member {
    constructor(data, options) {
      super(data, { ...options, partial: false });
    }
  }
  assert.deepEqual((await Whole.createFromRequest(json({}), { partial: true })).cleanedData, { role: 'user' });
});

test('constructors: a nested form’s hooks have the extras that it passes on', () => {
  class Own extends Member {
    constructor(data, options) {
      super(data, { ...options, extras: { ...options?.extras, banned: [data.n] } });
    }
    cleanN(n) {
      return this.extras.strict && this.extras.banned?.includes(n) ? refuse() : n;
    }
  }
  const extras = { strict: true };
  assert.deepEqual(codes(new Own({ n: 1 }, { extras })), ['hook@n']);
  assert.deepEqual(codes(new (f.formSet(Own))([{ n: 1 }, { n: 2 }], { extras })), ['hook@0.n', 'hook@1.n']);
});

test('constructors: one that validates before the request is read is a definition error', async () => {
  for (const read of [(form) => form.partialData, (form) => form.isValid(), (form) => form.addError(null, 'No.')]) {
    class Hasty extends Member {
      early = read(this);
    }
    const error = await errorOf(() => Hasty.createFromRequest(json({ n: 'junk' })));
    assert.instanceOf(error, f.FormDefinitionError);
    assert.match(error.message, /constructor cannot validate/);
  }
});

/** Inherits by copying, as mixin libraries do to give a class several parents. */
function copyOf(Parent) {
  function Copy(...args) {
    Object.assign(this, new Parent(...args));
  }
  const { constructor: _, ...members } = Object.getOwnPropertyDescriptors(f.Form.prototype);
  Object.defineProperties(Copy.prototype, members);
  return Object.setPrototypeOf(Copy, Parent);
}

test('constructors: the hooks of a class that copies its parent’s instance run', async () => {
  class Method extends copyOf(Member) {
    cleanN() {
      refuse();
    }
  }
  class Property extends copyOf(Member) {
    cleanN = refuse;
  }
  for (const F of [Method, Property]) {
    assert.isFalse(new F({ n: 1 }).isValid());
    assert.deepEqual(codes(new F({ n: 1 })), ['hook@n']);
    assert.deepEqual(codes(await new F({ n: 1 }).validate()), ['hook@n']);
    assert.deepEqual(codes(await F.createFromRequest(json({ n: 1 }))), ['hook@n']);
    assert.equal(F['~standard'].validate({ n: 1 }).issues[0].code, 'hook');
  }
});
