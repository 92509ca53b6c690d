import assert from 'node:assert/strict';
import { test } from 'node:test';
import { run } from './commands.ts';
import { KINDS } from './heap-kinds.ts';

const RUNTIMES = {
  node: ['--max-old-space-size=128'],
  deno: ['run', '--allow-read', '--allow-env', '--v8-flags=--max-old-space-size=128'],
};

for (const [runtime, flags] of Object.entries(RUNTIMES)) {
  for (const kind of Object.keys(KINDS)) {
    test(`${kind} in a heap of 128 MB on ${runtime}: 100,000 are valid, and the most that parse get an answer`, async () => {
      assert.match(await run(runtime, [...flags, 'test/system/heap-run.ts', kind]), /^valid (valid|413)$/m);
    });
  }
}
