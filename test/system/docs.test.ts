// The TypeScript samples of each page make one module, which is compiled and run. `value; // → JSON` is an assertion.
// The samples that are servers get their requests in docs-install.test.ts.
import assert from 'node:assert/strict';
import { existsSync, globSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { root } from '../../scripts/environment.ts';
import { run, TSC } from './commands.ts';
import { samplesOf } from './samples.ts';

const folder = join(root, '.cache/docs');
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });

const PRELUDE = `import { deepStrictEqual } from 'node:assert';
const shows = (value: unknown, expected: unknown) => deepStrictEqual(JSON.parse(JSON.stringify(value)), expected);
`;

for (const page of globSync(['*.md', 'docs/**/*.md'], { cwd: root })) {
  const text = readFileSync(join(root, page), 'utf8');

  test(`${page}: its links lead somewhere`, () => {
    for (const [, path, anchor] of text.matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)) {
      const target = path ? join(root, dirname(page), path) : join(root, page);
      assert.ok(existsSync(target), path);
      if (anchor)
        assert.ok(readFileSync(target, 'utf8').toLowerCase().replaceAll(' ', '-').includes(`#-${anchor}\n`), anchor);
    }
  });

  // A sample in CONTRIBUTING.md imports as a file of `src/fields/` does.
  const code = samplesOf(text, 'ts').join('\n').replaceAll("from '../../", "from '../../src/");
  if (!code) continue;
  const file = join(folder, page.replaceAll('/', '-').replace('.md', '.ts'));
  writeFileSync(file, PRELUDE + code.replace(/^(.*); \/\/ → (.*)$/gm, 'shows($1, $2);'));

  test(`${page}: its samples run`, async () => {
    await import(pathToFileURL(file));
  });
}

test('the samples compile', async () => {
  const compilerOptions = { types: ['node'] };
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ extends: '../../test/types/tsconfig.json', compilerOptions, include: ['.'] }),
  );
  await run('node', [TSC[7], '-p', folder]);
});
