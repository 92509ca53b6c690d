// Runs the model forms' tests on each driver and each line of Drizzle. Arguments narrow the targets; ONLY narrows the tests.
// The servers come from `.ci/with-postgres` and `.ci/with-mariadb`.
import process from 'node:process';
import { runTarget, TARGETS } from './databases.ts';

const chosen = process.argv.slice(2);
for (const target of chosen.length > 0 ? chosen : TARGETS) {
  const { passed, failures } = await runTarget(target);
  for (const failure of failures) console.log(`FAIL on ${target}: ${failure}`);
  console.log(`${target}: ${passed} passed, ${failures.length} failed`);
  if (failures.length > 0 || passed === 0) process.exitCode = 1;
}
