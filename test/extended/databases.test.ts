// POSTGRES_URL and MYSQL_URL name empty databases, whose tables these tests drop and make.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runTarget, TARGETS } from '../../scripts/databases.ts';

for (const target of TARGETS) {
  test(`model forms on ${target}`, async (t) => {
    const { passed, failures } = await runTarget(target);
    t.diagnostic(`${passed} passed`);
    assert.deepEqual(failures, []);
    assert.ok(passed > 0);
  });
}
