// Runs the suite on workerd, and answers with the result.

import { drizzle } from 'drizzle-orm/d1';
import { suite } from '../../.cache/suite.ts';
import { r2Bucket } from '../storage/buckets.ts';
import { assert, runTests, test } from '../support/harness.ts';

test('workerd: Node compatibility is off', () => {
  assert.deepEqual([typeof process, typeof Buffer], ['undefined', 'undefined']);
});

export default {
  async fetch(request, env) {
    const openSqlite = (logger) => drizzle(env.D1, { logger });
    const openBucket = () => r2Bucket(env.BUCKET);
    const { pathname, searchParams } = new URL(request.url);
    return Response.json(
      pathname === '/run'
        ? await runTests({ openSqlite, openBucket, only: searchParams.get('only') })
        : { files: suite.length },
    );
  },
};
