/** @type {typeof import('./load.d.ts').loadWasm} */
export const loadWasm = async () => {
  throw new Error('This bundler or runtime has no way to find the WebAssembly files.');
};
