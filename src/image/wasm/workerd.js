// A Worker may not compile WebAssembly, so wrangler uploads these as modules.
import jpeg from '@jsquash/jpeg/codec/dec/mozjpeg_dec.wasm';
import png from '@jsquash/png/codec/pkg/squoosh_png_bg.wasm';

/** @type {typeof import('./load.d.ts').loadWasm} */
export const loadWasm = async (format) => (format === 'png' ? png : jpeg);
