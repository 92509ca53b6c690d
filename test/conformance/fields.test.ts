import { compile } from '../../src/compile/index.ts';
import { Form } from '../../src/index.ts';
import { assertCase, build } from '../support/conformance.ts';
import { test } from '../support/harness.ts';
import groups from './fields.json' with { type: 'json' };

for (const { field, cases } of groups) {
  const define = () => Form.define({ v: build(field) });
  for (const [path, OneField] of Object.entries({ default: define(), compiled: compile(define()) })) {
    test(`conformance: ${field.$field} ${JSON.stringify(field.options).slice(0, 80)}, ${path} path`, () => {
      for (const expected of cases) assertCase(new OneField({ v: expected.input }), expected, 'v');
    });
  }
}
