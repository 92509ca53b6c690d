// Every bundler can carry text, so scripts/embed-codecs.ts writes each codec into dist/ as a module of BASE64.
import { decodeBase64 } from '../../../dist/formats/base64.js';

const TEXTS = {
  png: () => import('../../../dist/image/wasm/png.js'),
  jpeg: () => import('../../../dist/image/wasm/jpeg.js'),
};

/** @type {typeof import('./load.d.ts').loadWasm} */
export const loadWasm = async (format) => WebAssembly.compile(decodeBase64((await TEXTS[format]()).default));
