// A runtime that loads the package without a bundler spends most of its time on finding and linking files. So the `node`
// condition, which Deno and Bun have too, leads to a second build whose core is one file. A Worker's bundler gets the separate
// files, of which it can leave out more.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { root } from './environment.ts';

const read = (file: string): string => readFileSync(join(root, file), 'utf8');
const { exports, dependencies, peerDependencies } = JSON.parse(read('package.json'));

/** It is joined too: runtimes would load it as a dozen CommonJS files, and none of its classes reaches a program. */
const MSGPACK = '@msgpack/msgpack';

/**
 * What `#temporal` leads to on Bun, which loads the polyfill only if it lacks `Temporal`. Deno could skip it only by a top-level
 * `await`, which would break `require`. The polyfill is never joined, as programs compare values with its classes.
 */
const TEMPORAL_ON_BUN =
  "export const { Temporal } = globalThis.Temporal ? globalThis : require('temporal-polyfill');\n";

/** Each entry point also imports the main one. That makes all of the core a single chunk, which they share. */
const sharedCore: Plugin = {
  name: 'shared-core',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /./ }, ({ kind, path }) => (kind === 'entry-point' ? { path, namespace: 'entry' } : undefined));
    // Under `sideEffects: false`, that import would be dropped.
    onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path),
      sideEffects: true,
    }));
    onLoad({ filter: /./, namespace: 'entry' }, ({ path }) => ({
      contents: `import './dist/index.js'; export * from '${path}';`,
      resolveDir: root,
    }));
  },
};

const packages: Plugin = {
  name: 'packages',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^temporal-polyfill$/ }, () => ({ path: '#temporal', external: true }));
    // Bundlers keep a comment that starts with an exclamation mark.
    onLoad({ filter: /msgpack.dist\.esm.Decoder\.mjs$/ }, ({ path }) => ({
      contents: `/*! ${MSGPACK}\n\n${read(`node_modules/${MSGPACK}/LICENSE`)}*/\n${readFileSync(path, 'utf8')}`,
    }));
  },
};

/** esbuild names a class `_Form` if it refers to itself. Its `keepNames` would add a call to every closure. */
function withClassNames(code: string): string {
  const names = new Set([...code.matchAll(/^var (\w+) = class _\1\b/gm)].map(([, name]) => name));
  return code.replace(/\b_(\w+)/g, (whole, name) => (names.has(name) ? name : whole));
}

export async function joinFiles(): Promise<void> {
  const entries = Object.values<{ node?: string; default: string }>(exports).filter(({ node }) => node);
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: entries.map(({ node = '', default: separate }) => ({
      in: separate,
      out: posix.basename(node, '.js'),
    })),
    outdir: 'dist/joined',
    bundle: true,
    splitting: true,
    format: 'esm',
    external: ['#*', ...Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => name !== MSGPACK)],
    plugins: [sharedCore, packages],
    write: false,
  });
  mkdirSync(join(root, 'dist/joined'));
  for (const { path, text } of outputFiles) writeFileSync(path, withClassNames(text));
  writeFileSync(join(root, 'dist/joined/temporal-bun.js'), TEMPORAL_ON_BUN);
}
