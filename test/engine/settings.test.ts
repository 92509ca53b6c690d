import { CharField, configure, DateTimeField, Form, FormField } from '../../src/index.ts';
import { assert, test } from '../support/harness.ts';

test('settings: the call wins over the form, and the form over the program', () => {
  const F = Form.define({ a: new CharField() }, { settings: { maxErrors: 7, invalidStatus: 409 } });
  configure({ problemType: 'https://example.com/invalid', maxErrors: 3 });
  try {
    const { settings, problem } = new F({}, { settings: { invalidStatus: 400 } });
    assert.include(settings, {
      maxErrors: 7,
      maxDepth: 64,
      maxValues: 1e6,
      maxBodyBytes: 16 * 2 ** 20,
      timeZone: 'UTC',
    });
    assert.include(problem, { type: 'https://example.com/invalid', status: 400, title: 'Bad Request' });
  } finally {
    configure({ problemType: 'about:blank', maxErrors: 100 });
  }
});

test('settings: a nested form has its own, over its parent’s', () => {
  const at = new DateTimeField();
  const Tokyo = Form.define({ at }, { settings: { timeZone: 'Asia/Tokyo' } });
  const F = Form.define(
    { own: new FormField({ form: Tokyo }), inherited: new FormField({ form: Form.define({ at }) }) },
    { settings: { timeZone: 'Europe/Prague' } },
  );
  const data = { own: { at: '2024-01-01 12:00' }, inherited: { at: '2024-01-01 12:00' } };
  const hours = (options) => Object.values(new F(data, options).cleanedData).map((value) => value.at.getUTCHours());
  assert.deepEqual(hours(), [3, 11]);
  assert.deepEqual(hours({ settings: { timeZone: 'UTC' } }), [12, 12]);
});
