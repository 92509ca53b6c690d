import fc from 'fast-check';
import { Budget } from '../../src/request/budget.ts';
import { scan } from '../../src/request/json/scan.ts';
import { parseShortText } from '../../src/request/json/short-text.ts';
import { check } from '../support/arbitraries.ts';
import { assert, test } from '../support/harness.ts';

const numbers = [
  '0',
  '-12.5',
  '123456789012345',
  '9007199254740993',
  '0.99999999999999999999',
  '1e400',
  '1E-400 ',
  '2e1',
];
const { text: jsonText } = fc.letrec((tie) => ({
  text: fc.oneof(
    { maxDepth: 5 },
    fc.constantFrom('null', 'true', '"[{"', '"}]\\""', '"4e8,"', ...numbers),
    fc.array(tie('text'), { maxLength: 3 }).map((items) => `[${items.join(' , ')}]`),
    fc
      .array(fc.tuple(fc.constantFrom('a', 'b', '__proto__'), tie('text')), { maxLength: 3 })
      .map((pairs) => `{${pairs.map(([key, value]) => `"${key}":${value}`)}}`),
  ),
}));

test('short JSON: what is parsed without a scan would have passed it, and has no long number', async () => {
  let parsed = 0;
  const limits = fc.record({ maxDepth: fc.integer({ min: 1, max: 6 }), maxValues: fc.constantFrom(2, 5, 20, 1000) });
  const property = fc.property(jsonText, limits, fc.nat(1), (text, limits, depth) => {
    const [short, scanned] = [new Budget(limits), new Budget(limits)];
    const data = parseShortText(text, short, depth);
    if (data === undefined) return assert.deepEqual([short.values, short.weight], [0, 0]);
    parsed++;
    assert.deepEqual(scan(text, scanned, depth), []);
    const hasRepeatedKey = JSON.stringify(data) !== text.replaceAll(' ', '');
    if (!hasRepeatedKey) assert.deepEqual([short.values, short.weight], [scanned.values, scanned.weight]);
  });
  await check(property, 5000);
  assert.isAbove(parsed, 300);
});

test('short JSON: a repeated key does not hide the depth of its first value', () => {
  const parse = (maxDepth) => parseShortText('{"a":[[[]]],"a":1}', new Budget({ maxDepth, maxValues: 100 }), 0);
  assert.deepEqual([parse(3), parse(4)], [undefined, { a: 1 }]);
});
