import fc from 'fast-check';
import groups from '../conformance/fields.json' with { type: 'json' };
import { samples } from './samples.ts';

const inputs = [
  ...groups.flatMap((group) => group.cases.map((each) => each.input)),
  ...Object.values(samples).map((sample) => sample.sent),
];
const key = fc.constantFrom(
  'a',
  'b',
  '_title',
  'title',
  'kind',
  'type',
  'coordinates',
  'constructor',
  '__proto__',
  '$body',
  '',
  'a/b',
);

/** Any JSON value, leaning towards those that some field accepts. */
export const jsonValue = fc
  .letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...inputs),
      fc.string({ unit: 'grapheme', maxLength: 5 }),
      fc.integer({ min: -12, max: 12 }),
      fc.double({ min: -1e9, max: 1e9, noNaN: true }),
      fc.constantFrom(null, '', true, 'song'),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(key, tie('value'), { maxKeys: 3, noNullPrototype: true }),
    ),
  }))
  .value.map((value) => JSON.parse(JSON.stringify(value)));

/** Anything that a program or a parser could hand to a field. */
export const anyValue = fc.oneof(
  jsonValue,
  fc.string({ unit: 'binary' }),
  fc.anything({
    withBigInt: true,
    withDate: true,
    withTypedArray: true,
    withMap: true,
    withNullPrototype: true,
    withSparseArray: true,
    withBoxedValues: true,
    maxDepth: 2,
  }),
);

export const commonOptions = fc.record(
  {
    required: fc.boolean(),
    nullable: fc.boolean(),
    allowEmpty: fc.boolean(),
    strict: fc.boolean(),
    localize: fc.boolean(),
  },
  { requiredKeys: [] },
);

export const check = (property, numRuns = 100) => fc.assert(property, { seed: 20_261_217, numRuns });
