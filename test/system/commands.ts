import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { environment, root } from '../../scripts/environment.ts';

export const TSC = {
  5.9: join(root, 'node_modules/typescript5/bin/tsc'),
  7: join(root, 'node_modules/typescript/bin/tsc'),
};

/** Gives what a command prints, and rejects with that if it fails. */
export async function run(program, args, cwd = root) {
  try {
    return (
      await promisify(execFile)(program, args, { cwd, env: { ...environment, NO_COLOR: '1' }, maxBuffer: 2 ** 26 })
    ).stdout;
  } catch (error) {
    throw new Error(`${program} ${args.join(' ')} failed:\n${error.stdout}${error.stderr}`);
  }
}
