import { Form, IntegerField } from '../../src/index.ts';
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
