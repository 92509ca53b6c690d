import * as library from '../../src/index.ts';
import { plain } from './forms.ts';
import { assert } from './harness.ts';

const fields = { ...library };

/** Builds the fields and forms that a conformance file describes. */
export function build(spec) {
  if (Array.isArray(spec)) return spec.map(build);
  if (spec === null || typeof spec !== 'object') return spec;
  if (spec.$field) return new fields[spec.$field](build(spec.options));
  if (spec.$form) return library.Form.define(build(spec.$form));
  if (spec.$regex) return new RegExp(spec.$regex);
  if (spec.$fn) return globalThis[spec.$fn];
  return Object.fromEntries(Object.entries(spec).map(([key, value]) => [key, build(value)]));
}

/** Several errors on one path may come in any order; the paths may not. */
function normalize(errors) {
  const paths = errors.map((error) => JSON.stringify(error.path));
  return { paths, codes: errors.map((error, index) => `${paths[index]} ${error.code}`).sort() };
}

/** `key` names the one field of a form that wraps the case's input. */
export function assertCase(form, expected, key?) {
  const label = `for ${JSON.stringify(expected.input).slice(0, 200)}`;
  const errors = form.errors.map((error) => ({ ...error, path: error.path.slice(key ? 1 : 0) }));
  assert.deepEqual(normalize(errors), normalize(expected.errors ?? []), label);
  if (!expected.errors)
    assert.deepEqual(plain(key ? form.cleanedData[key] : form.cleanedData), expected.cleaned, label);
}
