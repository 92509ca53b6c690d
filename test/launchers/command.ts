// Runs the suite on Node, Deno or Bun, and prints the result as JSON.
import process from 'node:process';
import { suite } from '../../.cache/suite.ts';
import { runTests } from '../support/harness.ts';

console.log(JSON.stringify({ files: suite.length, ...(await runTests({ only: process.env.ONLY })) }));
