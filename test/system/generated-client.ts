import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { join } from 'node:path';
import process from 'node:process';
import { pathToFileURL } from 'node:url';
import { root } from '../../scripts/environment.ts';
import { run, TSC } from './commands.ts';

// openapi-typescript needs the API of TypeScript 5, which is installed under another name.
registerHooks({
  resolve: (specifier, context, next) =>
    next(
      specifier === 'typescript' && context.parentURL?.includes('/openapi-typescript/') ? 'typescript5' : specifier,
      context,
    ),
});
const { default: openapiTS, astToString } = await import('openapi-typescript');

const TSCONFIG = {
  compilerOptions: {
    strict: true,
    noEmit: true,
    target: 'es2022',
    module: 'nodenext',
    lib: ['es2024', 'dom', 'dom.iterable'],
    types: [],
    skipLibCheck: true,
  },
  files: ['program.ts'],
};

/**
 * Generates a document's types with the default options of openapi-typescript. `load(source)` checks a program in
 * strict TypeScript, rejects with the compiler's errors, and else gives the program's exports. The program gets the
 * types with `import type { paths } from './api.ts'`.
 */
export async function generateClient(document) {
  const types = astToString(await openapiTS(structuredClone(document)));
  async function load(source) {
    // Inside the project, where the program finds openapi-fetch.
    mkdirSync(join(root, '.cache'), { recursive: true });
    const folder = mkdtempSync(join(root, '.cache/client-'));
    try {
      writeFileSync(join(folder, 'api.ts'), types);
      writeFileSync(join(folder, 'program.ts'), source);
      writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(TSCONFIG));
      await run(process.execPath, [TSC[7], '-p', folder]);
      return await import(pathToFileURL(join(folder, 'program.ts')).href);
    } finally {
      rmSync(folder, { recursive: true });
    }
  }
  return { types, load };
}
