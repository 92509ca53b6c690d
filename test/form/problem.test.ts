import {
  CharField,
  ChoiceField,
  DictionaryField,
  FieldList,
  Form,
  FormFieldList,
  IntegerField,
  UnionField,
  ValidationError,
} from '../../src/index.ts';
import { assert, test } from '../support/harness.ts';

const pointers = (form) => form.problem.errors.map((error) => error.pointer);

test('problem: the document and its response', async () => {
  const F = Form.define({ songs: new FormFieldList({ form: Form.define({ title: new CharField() }) }) });
  const response = new F({ songs: [{}] }).toResponse();
  assert.equal(response.status, 422);
  assert.equal(response.headers.get('Content-Type'), 'application/problem+json');
  assert.deepEqual(await response.json(), {
    type: 'about:blank',
    title: 'Unprocessable Content',
    status: 422,
    detail: '1 value is not valid.',
    errors: [
      { code: 'required', message: 'A value is required.', path: ['songs', 0, 'title'], pointer: '#/songs/0/title' },
    ],
  });
});

test('problem: pointers use the keys that were sent, escaped', () => {
  class Inner extends Form.define({ name: new CharField() }, { mapping: { _name: 'name' } }) {
    clean() {
      throw new ValidationError('No.');
    }
  }
  const F = Form.define(
    {
      list: new FormFieldList({ form: Inner }),
      map: new DictionaryField({ valueField: new IntegerField() }),
      either: new UnionField({ discriminator: 't', forms: { a: Inner } }),
    },
    { mapping: { _list: 'list' } },
  );
  const form = new F({
    _list: [{}, { name: '' }, { _name: 'x' }],
    map: { 'a/b~c': 'x', 'é #%': 'x', $body: 'x', '': 'x', '\ud800': 'x' },
    either: { t: 'a' },
  });
  assert.deepEqual(pointers(form), [
    '#/_list/0/_name',
    '#/_list/1/name',
    '#/_list/2',
    '#/map/a~1b~0c',
    '#/map/%C3%A9%20%23%25',
    '#/map/$body',
    '#/map/',
    '#/map',
    '#/either/_name',
  ]);
  assert.deepEqual(pointers(new F([])), ['#']);
  assert.deepEqual(pointers(new Inner({ _name: 'x', $body: 1 })), ['#']);
});

test('problem: the payload is not echoed', async () => {
  const secret = 'secret'.repeat(1000);
  const F = Form.define({ a: new IntegerField(), b: new ChoiceField({ choices: ['x'] }) }, { unknownKeys: 'reject' });
  assert.isBelow((await new F({ a: secret, b: secret, [secret]: 1 }).toResponse().text()).length, 800);
});

test('problem: maxErrors cuts the list, says so, and stops the work', () => {
  let calls = 0;
  const field = new IntegerField({ maxValue: 0, validators: [() => calls++] });
  const F = Form.define({ v: new FieldList({ field: new FieldList({ field }) }), later: field });
  const { problem } = new F({ v: Array(100).fill(Array(60).fill(1)), later: 1 });
  assert.lengthOf(problem.errors, 100);
  assert.isTrue(problem.truncated);
  assert.match(problem.detail, /cut short/);
  assert.equal(calls, 120);
  assert.notProperty(new F({ v: [Array(100).fill(1)], later: 0 }).problem, 'truncated');
});

test('problem: a bigint among the params can be written', async () => {
  const form = new (Form.define({}))({});
  form.addError(null, new ValidationError('Over {max}.', { params: { max: 5n } }));
  assert.deepInclude((await form.toResponse().json()).errors[0], { message: 'Over 5.', params: { max: '5' } });
});

test('ValidationError: one error or several', () => {
  const one = new ValidationError('No {what}, {unknown}.', { params: { what: '{unknown}' } });
  assert.deepEqual([one.code, one.message], ['invalid', 'No {unknown}, {unknown}.']);
  const both = new ValidationError([one, new ValidationError('Two.', { code: 'two', path: ['a'] })]);
  assert.deepEqual(
    both.errors.map((error) => [error.code, error.path]),
    [
      ['invalid', []],
      ['two', ['a']],
    ],
  );
});

test('problem: the title is the phrase of its status, and a 415 says what is accepted', async () => {
  const F = Form.define({ a: new CharField() });
  const titleOf = (invalidStatus) => new F({}, { settings: { invalidStatus } }).problem.title;
  assert.deepEqual([401, 403, 404, 412, 499].map(titleOf), [
    'Unauthorized',
    'Forbidden',
    'Not Found',
    'Precondition Failed',
    'Invalid Request',
  ]);
  const settings = {
    parsers: { 'application/x-msgpack': null, 'application/vnd.msgpack': null, 'multipart/form-data': null },
  };
  const answerTo = async (headers) => {
    const form = await F.createFromRequest(new Request('http://localhost', { method: 'POST', body: '{}', headers }), {
      settings,
    });
    const response = form.toResponse();
    return [response.status, response.headers.get('accept'), response.headers.get('accept-encoding')];
  };
  const types = 'application/json, application/msgpack, application/x-www-form-urlencoded';
  assert.deepEqual(await answerTo({ 'Content-Type': 'text/csv' }), [415, types, null]);
  assert.deepEqual(await answerTo({ 'Content-Type': 'application/json; charset=nope' }), [415, types, null]);
  assert.deepEqual(await answerTo({ 'Content-Encoding': 'br' }), [415, null, 'gzip, deflate, identity']);
  assert.deepEqual(await answerTo({ 'Content-Type': 'application/json' }), [422, null, null]);
});
