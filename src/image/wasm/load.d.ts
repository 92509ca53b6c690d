/** Compiles a built-in codec. The `#wasm` import in package.json chooses the file that can do so on this runtime. */
export function loadWasm(format: 'png' | 'jpeg'): Promise<WebAssembly.Module>;
