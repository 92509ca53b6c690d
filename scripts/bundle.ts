import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { root } from './environment.ts';

export interface Bundle {
  readonly code: string;
  readonly gzipped: number;
  /** The bytes of code that each source file has in the bundle. */
  readonly inputs: Record<string, number>;
}

/** Bundles and minifies a Worker as wrangler would. */
export function bundleForWorkerd(entry: string): Bundle {
  const { outputFiles, metafile } = buildSync({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2024',
    conditions: ['workerd', 'worker', 'browser'],
    loader: { '.wasm': 'binary' },
    write: false,
    metafile: true,
  });
  const code = outputFiles[0]?.text ?? '';
  const inputs = Object.entries(Object.values(metafile.outputs)[0]?.inputs ?? {}).map(([path, input]) => [
    path,
    input.bytesInOutput,
  ]);
  return {
    code,
    gzipped: gzipSync(code, { level: 9 }).length,
    inputs: Object.fromEntries(inputs.filter(([, bytes]) => bytes)),
  };
}
