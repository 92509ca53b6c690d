// A test runner small enough to behave the same on Node, Deno, Bun and workerd. It has no way to skip a test.
export { assert } from 'chai';

const tests = [];

export function test(name, run) {
  tests.push({ name, run });
}

/** `env` has what only the launcher can give, such as a D1 binding. */
export async function runTests(env = {}) {
  const failures = [];
  const chosen = tests.filter(({ name }) => name.includes(env.only ?? ''));
  for (const { name, run } of chosen) {
    try {
      await run(env);
    } catch (error) {
      failures.push(`${name}\n    ${error?.stack ?? error}${error?.cause ? `\n    caused by ${error.cause}` : ''}`);
    }
  }
  return { passed: chosen.length - failures.length, failures };
}

/** The error that `run` throws or rejects with. */
export async function errorOf(run) {
  try {
    await run();
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error.');
}

export const tick = (ms = 0) => new Promise((resolve) => setTimeout(resolve, ms));
