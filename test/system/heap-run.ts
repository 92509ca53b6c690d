// Prints the answers to a usual and to a huge list of one kind of value.
import process from 'node:process';
import { FieldList, Form } from 'fetch-api-forms';
import { KINDS } from './heap-kinds.ts';

const [field, item] = KINDS[process.argv[2]];
const F = Form.define({ v: new FieldList({ field }) });

async function answer(count) {
  const body = `{"v":[${`${item},`.repeat(count - 1)}${item}]}`;
  const headers = { 'Content-Type': 'application/json' };
  const form = await F.createFromRequest(new Request('http://localhost/', { method: 'POST', body, headers }));
  return form.problem?.status ?? 'valid';
}

console.log(`${await answer(100_000)} ${await answer(999_000)}`);
