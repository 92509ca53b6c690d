import { ChoiceField, Form, FormField, FormFieldList, IntegerField, ValidationError } from '../../src/index.ts';
import { codes } from '../support/forms.ts';
import { assert, test } from '../support/harness.ts';

const Three = Form.define({ a: new IntegerField(), b: new IntegerField(), c: new IntegerField() });

test('addError: what is kept is bounded by maxErrors, and is the first errors in declaration order', () => {
  let most = 0;
  class F extends Three {
    clean() {
      this.addError('c', 'Last.');
      for (let index = 0; index < 10_000; index++) {
        this.addError(['b', index], 'No.');
        most = Math.max(most, this.$run.failure.faults.length);
      }
      this.addError(['b', 'late'], 'No.');
    }
  }
  const form = new F({ a: 1, b: 2, c: 3 }, { settings: { maxErrors: 3 } });
  assert.deepEqual(codes(form), ['invalid@b.0', 'invalid@b.1', 'invalid@b.2']);
  assert.isBelow(most, 20);
  assert.isTrue(form.problem.truncated);
  assert.deepEqual(form.partialData, { a: 1 });
  form.addError('a', 'First.');
  assert.deepEqual(codes(form), ['invalid@a', 'invalid@b.0', 'invalid@b.1']);
});

test('paths: the errors that a nested form has read stay as they were when its parents add to them', () => {
  const seen = [];
  class Inner extends Three {
    clean() {
      this.addError(['a', 'deep'], 'No.');
      seen.push(this.errors);
    }
  }
  const Middle = Form.define({ inner: new FormField({ form: Inner }) });
  const Outer = Form.define({ rows: new FormFieldList({ form: Middle }) });
  const row = { inner: { a: 1, b: 2, c: 3 } };
  assert.deepEqual(codes(new Outer({ rows: [row, row] })), [
    'invalid@rows.0.inner.a.deep',
    'invalid@rows.1.inner.a.deep',
  ]);
  assert.deepEqual(
    seen.map(([{ path }]) => path),
    [
      ['a', 'deep'],
      ['a', 'deep'],
    ],
  );
});

test('paths: a failure that the rows of a list share gets the path of each', () => {
  const error = new ValidationError('No.', { path: ['why'] });
  const refuse = () => {
    throw error;
  };
  const Row = Form.define({ a: new IntegerField({ validators: [refuse] }), b: new ChoiceField({ choices: refuse }) });
  const form = new (Form.define({ rows: new FormFieldList({ form: Row }) }))({ rows: Array(2).fill({ a: 1, b: 'x' }) });
  assert.deepEqual(codes(form), [
    'invalid@rows.0.a.why',
    'invalid@rows.0.b.why',
    'invalid@rows.1.a.why',
    'invalid@rows.1.b.why',
  ]);
  assert.deepEqual(error.errors[0].path, ['why']);
});
