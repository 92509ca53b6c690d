// Runs the suite on workerd, and answers with the result.
import { suite } from '../../.cache/suite.ts';
import { assert, runTests, test } from '../support/harness.ts';

test('workerd: Node compatibility is off', () => {
  assert.deepEqual([typeof process, typeof Buffer], ['undefined', 'undefined']);
});

export default {
  async fetch(request, env) {
    const { pathname, searchParams } = new URL(request.url);
    return Response.json(
      pathname === '/run' ? await runTests({ ...env, only: searchParams.get('only') }) : { files: suite.length },
    );
  },
};
