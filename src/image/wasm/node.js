// For running the source without a build. Deno and Bun have these modules too.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';

const FILES = { png: '@jsquash/png/codec/pkg/squoosh_png_bg.wasm', jpeg: '@jsquash/jpeg/codec/dec/mozjpeg_dec.wasm' };

/** @type {typeof import('./load.d.ts').loadWasm} */
export const loadWasm = async (format) =>
  WebAssembly.compile(await readFile(createRequire(import.meta.url).resolve(FILES[format])));
