// Validation of parsed data beside other libraries, on the runtime that runs this file.
import assert from 'node:assert/strict';
import process from 'node:process';
import { compile } from 'fetch-api-forms/compile';
import { arktype } from './libraries/arktype.ts';
import { forms } from './libraries/forms.ts';
import { valibot } from './libraries/valibot.ts';
import { vine } from './libraries/vine.ts';
import { zod } from './libraries/zod.ts';
import { compare, printTable, sink } from './measure.ts';
import { type Library, OTHER_KEYS, workloads } from './workloads.ts';

const libraries: Record<string, Library> = {
  default: forms((form) => form),
  compiled: forms(compile as <F>(form: F) => F),
  valibot: valibot(),
  'zod jitless': zod('jitless'),
  zod: zod('default'),
  'zod compiled': zod('compiled'),
  arktype: arktype(),
  vine: vine(),
};

const ROUNDS = 11;
/** A slice must span several garbage collections. With 25 ms, one library timed twice can differ by half on the album. */
const SLICE_MS = 100;

const asJson = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

/** Each library must give the same output, and refuse each of the same faults. */
async function assertAlike(name: string, library: Library): Promise<void> {
  for (const { schema, data, errors } of Object.values(workloads)) {
    const result = await library[schema](data);
    if (errors) assert.equal((result as unknown[]).length, errors, name);
    else assert.deepEqual(asJson(result), asJson(libraries.default?.[schema](data)), name);
  }
  const signUp = workloads['sign-up']?.data as object;
  assert.deepEqual(asJson(await library.signUp({ ...signUp, name: ' Test Account ', unknown: 1 })), signUp, name);
  const faults = [
    { name: ' ' },
    { name: 'a\0b' },
    { name: 'x'.repeat(101) },
    { password: 'short' },
    { email: 'a@b' },
    { age: 12 },
    { age: 20.5 },
    { plan: 'gold' },
    { newsletter: null },
  ];
  for (const fault of faults)
    assert.ok(Array.isArray(await library.signUp({ ...signUp, ...fault })), `${name} accepts ${JSON.stringify(fault)}`);
  for (const fault of [
    { year: 2101 },
    { songs: Array(21).fill({ title: 'a', duration: '1:00' }) },
    { metadata: { a: 'x' } },
  ]) {
    assert.ok(
      Array.isArray(await library.album({ ...(workloads.album?.data as object), ...fault })),
      `${name} accepts a wrong album`,
    );
  }
}

for (const [name, library] of Object.entries(libraries)) {
  await assertAlike(name, library);
  const others = OTHER_KEYS.map((key) => ({ [key]: 'x', [key + key]: 1 }));
  for (let round = 0; round < 2000; round++) {
    for (const [index, validate] of library.others.entries()) sink[0] = await validate(others[index]);
    for (const { schema, data } of round % 20 ? [] : Object.values(workloads)) sink[0] = await library[schema](data);
  }
}

const rows: (string | number)[][] = [['Workload', 'default, µs', ...Object.keys(libraries), 'compiled ÷ zod compiled']];
for (const [name, { schema, data }] of Object.entries(workloads).filter(([name]) =>
  name.includes(process.env.ONLY ?? ''),
)) {
  const tasks = Object.entries(libraries).map(([label, { [schema]: validate }]) => [label, () => validate(data)]);
  const times = (await compare(Object.fromEntries(tasks), ROUNDS, SLICE_MS)) as Record<
    'default' | 'compiled' | 'valibot' | 'zod compiled',
    number
  >;
  const ratios = Object.values(times).map((time) => (time / times.valibot).toFixed(2));
  rows.push([
    name,
    (times.default * 1000).toPrecision(3),
    ...ratios,
    (times.compiled / times['zod compiled']).toFixed(2),
  ]);
}
printTable(rows);
